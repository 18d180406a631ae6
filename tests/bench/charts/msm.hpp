/* What the two charts for Boost.MSM share. */
#ifndef BENCH_MSM_HPP
#define BENCH_MSM_HPP

#define BOOST_ALLOW_DEPRECATED_HEADERS
#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#define BOOST_MPL_CFG_NO_PREPROCESSED_HEADERS
#define BOOST_MPL_LIMIT_VECTOR_SIZE 40

#include <boost/msm/back/state_machine.hpp>
#include <boost/msm/front/functor_row.hpp>
#include <boost/msm/front/state_machine_def.hpp>
#include <new>

using boost::msm::front::none;
using boost::msm::front::Row;
using State = boost::msm::front::state<>;

template <int input> struct On {};

/* MSM at its leanest: no queue, no exceptions, and silence on an event that no row takes. */
template <class Front> struct Lean : boost::msm::front::state_machine_def<Front> {
    using no_exception_thrown = int;
    using no_message_queue = int;
    template <class Machine, class Event> void no_transition(const Event &, Machine &, int) {
    }
};

/* A guard or an action, as the functor that a row takes. */
template <auto function, auto... arguments> struct Call {
    template <class Event, class Machine, class Source, class Target>
    auto operator()(const Event &, Machine &machine, Source &, Target &) const {
        return function(machine, arguments...);
    }
};

/* The machine lives in the C structure, so an output is told which one it comes from for free. */
template <class Front, class Handle> struct Housed {
    using Machine = boost::msm::back::state_machine<Front>;
    static_assert(sizeof(Machine) <= sizeof(Handle) && alignof(Machine) <= alignof(Handle));

    static void start(Handle *handle) {
        (new (handle) Machine)->start();
    }
    static Handle *handle(Front &front) {
        return reinterpret_cast<Handle *>(static_cast<Machine *>(&front));
    }
    template <int input> static void send(Handle *handle) {
        std::launder(reinterpret_cast<Machine *>(handle))->process_event(On<input>());
    }
};

#endif
