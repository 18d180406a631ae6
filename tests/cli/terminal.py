"""`specc run` in a pseudo-terminal: with editing, history and completion, and without."""
import ctypes.util
import os
import pty
import select
import signal
import tempfile
import termios

import harness
import samples

LEFT, UP, TAB, INTERRUPT, END = "\x1b[D", "\x1b[A", "\t", "\x03", "\x04"


class Terminal:
    def __init__(self, home, notation, prompt, *options, **settings):
        env = dict(harness.environment(), HOME=home, XDG_STATE_HOME="", TERM="xterm", **settings)
        self.prompt = prompt
        self.edits = "SPECC_LIBEDIT" not in settings
        self.process, self.master = pty.fork()
        if self.process == 0:
            os.execve(harness.SPECC, ["specc", "run", *harness.run_options(), *options,
                                      samples.FILES[notation]], env)
        self.read_to_prompt()

    def is_line_buffered(self):
        return bool(termios.tcgetattr(self.master)[3] & termios.ICANON)

    def read_to_prompt(self):
        text = b""
        while not text.endswith(b"\n" + self.prompt.encode()):
            if not select.select([self.master], [], [], harness.TIMEOUT)[0]:
                os.kill(self.process, signal.SIGKILL)
            try:
                text += os.read(self.master, 4096)
            except OSError:
                break
        # The editor shows the prompt before it takes over the terminal.
        while self.edits and text.endswith(self.prompt.encode()) and self.is_line_buffered():
            select.select([], [], [], 0.01)
        return text.decode().split("\r\n")

    def type(self, keys):
        """Returns the lines between the one that is typed and the next prompt."""
        os.write(self.master, keys.encode())
        return self.read_to_prompt()[1:-1]

    def leave(self, keys):
        """Returns the exit status, and whether the terminal is as it was."""
        self.type(keys)
        status = os.waitstatus_to_exitcode(os.waitpid(self.process, 0)[1])
        is_restored = self.is_line_buffered()
        os.close(self.master)
        return status, is_restored


def check_editing(tap, home):
    shop = Terminal(home, "asm", "Shop> ")
    shop.type(f'sto{TAB}("nut", 2){LEFT}{LEFT}1\r')
    tap.equal("a line is edited and completed", shop.type(f":sh{TAB}cou{TAB}\r"), ["12"])
    shop.type(f"{UP}{UP}\r")
    shop.type(f'stock("nut", 5){INTERRUPT}')
    tap.equal("history repeats a line, an interrupt drops one", shop.type(":show count\r"), ["24"])
    shop.type(f"pa{TAB}(gr{TAB}, 'x', 2)\r")
    tap.equal("a literal is completed", shop.type(":show colour\r"), ["green"])
    tap.equal("the end of the input leaves", shop.leave(END), (0, True))

    shop = Terminal(home, "asm", "Shop> ", "--cc", **({} if harness.SANITIZE else {"CC": "cc -w"}))
    tap.equal("history lasts, and serves a program of cc's", shop.type(f"{UP}\r"), ["red"])
    shop.type("nonsense\r")
    tap.equal("the status is the program's", shop.leave(":quit\r"), (2, True))


def check_completion(tap, home, notation, prompt, keys, wanted):
    terminal = Terminal(home, notation, prompt)
    answers = [line for typed in keys for line in terminal.type(typed + "\r")]
    tap.equal(f"{notation}: completion", (answers, terminal.leave(END)), (wanted, (0, True)))


def main():
    tap = harness.Tap()
    with tempfile.TemporaryDirectory() as home:
        plain = Terminal(home, "asm", "Shop> ", SPECC_LIBEDIT="")
        tap.equal("the prompt without libedit", (plain.type(":show count\r"), plain.leave(END)),
                  (["0"], (0, True)))
        if ctypes.util.find_library("edit") is None or "SPECC_LIBEDIT" in os.environ:
            tap.skip("line editing", "not installed: libedit")
            tap.finish()
        check_editing(tap, home)
        check_completion(tap, home, "pcm", "Kettle> ",
                         [f"fi{TAB}(1) fi{TAB}(2)", f":show cou{TAB}", f":show Da{TAB}"],
                         ["3", "true"])
        check_completion(tap, home, "disco", "corner> ",
                         [f"pa{TAB}(am{TAB} = 4, t = ti{TAB}#2)", f":show till#2.co{TAB}"], ["4"])
        check_completion(tap, home, "vdm", "Shop> ", [f'St{TAB}("a", 7)'], ["7"])
    tap.finish()


if __name__ == "__main__":
    main()
