/* The bodies of what VDM-SL's standard modules leave unspecified. That of M`f is sp_m_f. It borrows
 * the arguments, and gives an owned result, or an undefined one if `f` has none. */
#ifndef SP_NATIVE_H
#define SP_NATIVE_H

#include "runtime/fail.h"

/* Whether the value is a sequence of characters, which may be empty. */
SP_API bool sp_is_text(SpValue value);

/* Adds the characters of a string. */
SP_API void sp_text_of_string(SpText *text, SpValue string);

/* Consumes `text`. A byte that is not UTF-8 is taken for Latin-1. */
SP_API SpValue sp_string_of_text(SpText text);

/* Consumes `text`, and prints it as the session's options allow. */
SP_API void sp_write_output(SpText text);

SP_API SpValue sp_io_writeval(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_io_print(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_io_println(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_io_printf(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_io_ferror(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_io_read_(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_io_write_(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_io_complain_(const SpValue *arguments, const SpSite *site);

SP_API SpValue sp_vdmutil_set2seq(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_vdmutil_val2seq_of_char(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_vdmutil_seq_of_char2val_(const SpValue *arguments, const SpSite *site);

SP_API SpValue sp_math_sqrt(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_exp(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_ln(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_log(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_fac(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_defined(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_rand(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_srand(const SpValue *arguments, const SpSite *site);

/* These alone need libm. */
SP_API SpValue sp_math_sin(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_cos(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_tan(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_asin(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_acos(const SpValue *arguments, const SpSite *site);
SP_API SpValue sp_math_atan(const SpValue *arguments, const SpSite *site);

#endif
