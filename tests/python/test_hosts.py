"""The module in a process that rounds otherwise, forks, or is short of addresses."""

import platform
import re
import subprocess
import sys
import time

import pytest
from commands import BUILD, python, require

UPWARD = {"x86_64": 0x800, "aarch64": 0x400000}[platform.machine()]


def test_nothing_depends_on_how_the_host_rounds():
    program = f"""
import ctypes, math
libm = ctypes.CDLL("libm.so.6")
word = "".join(random.Random(1).choices("ACGT", k=60_000))
def results():
    return (wordrec.count("a" * 14000, "a" * 7000), wordrec.count("ab" * 9000, "a" * 3000 + "b" * 3000),
            wordrec.play(word, "count-log"), list(wordrec.sweep("biased", 3, range(1, 200), strategy="subword")))
libm.fesetround({UPWARD})
upward = results()
print(libm.fegetround() == {UPWARD}, upward[0] == math.comb(14000, 7000), upward[2].verified)
libm.fesetround(0)
print(upward == results())
"""
    assert python(program) == "True True True\nTrue\n"


def test_a_game_may_end_while_another_thread_asks():
    program = """
import concurrent.futures as futures
word, asked = "".join(random.Random(1).choices("ab", k=2_000_000)), []
def strategy(ask, alphabet, length):
    asked.append(futures.ThreadPoolExecutor(1).submit(ask, "ab" * 1000))
    return asked[0].result(timeout=0.05)
try:
    wordrec.play(word, strategy, model="count", threads=1)
except futures.TimeoutError:
    print(asked[0].exception())
"""
    assert python(program).startswith("this game is over")


@pytest.mark.parametrize("megabytes", [60, 150, 300, 500, 1500])
@pytest.mark.parametrize("before", ["", "wordrec.play('GATTACA' * 30000, 'count-log', threads=64); time.sleep(0.3)"])
def test_many_threads_under_a_limit_on_addresses_give_their_rows(before, megabytes):
    program = f"""
{before}
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + ({megabytes} << 20),) * 2)
print(sum(row["verified"] for row in wordrec.sweep("random", 4, 5000, words=500, threads=64)))
"""
    assert python(program) == "1500\n"


@pytest.mark.parametrize("delay", [0, 0.001, 0.003, 0.01, 0.1])
def test_a_child_that_is_forked_during_a_count_can_work(delay):
    program = f"""
import itertools, math
def work():
    return (wordrec.count("a" * 60000, "a" * 30000), wordrec.play("GATTACA" * 4000, "count-lean").queries,
            sum(row["queries"] for row in wordrec.sweep("random", 4, 300, words=300)), wordrec.optimum("count", 2, 6))
threading.Thread(target=lambda: [work() for _ in itertools.count()], daemon=True).start()
reports = []
for _ in range(6):
    time.sleep({delay})
    out, into = os.pipe()
    if os.fork() == 0:
        signal.alarm(60)
        found = work()
        os.write(into, repr((hash(found[0]), found[1:])).encode())
        os._exit(0)
    os.close(into)
    reports.append(out)
found = work()
print(all(os.read(out, 999) == repr((hash(math.comb(60000, 30000)), found[1:])).encode() for out in reports))
"""
    assert python(program) == "True\n"


def test_a_sub_interpreter_is_refused():
    pytest.importorskip("_testcapi")
    program = """
import _testcapi
_testcapi.run_in_subinterp("try: import wordrec\\nexcept ImportError as error: print(error, flush=True)")
import wordrec
print(wordrec.count("abab", "ab"))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=60)
    assert "cannot run in a sub-interpreter" in done.stdout and done.stdout.endswith("\n3\n"), done.stderr


def calls_on_many_processors(call, traced, *flags):
    """Makes a call 21 times on 256 processors, and gives the log of the system calls of each."""
    require("strace")
    if not (preload := BUILD / "apps" / "libmany_processors.so").exists():
        pytest.skip("needs the benchmarks built")
    program = f"import os, time, wordrec\nfor turn in range(21):\n    os.getppid()\n    {call}"
    strace = ["strace", "-f", "-E", f"LD_PRELOAD={preload}", "-e", f"trace=clone,clone3,getppid,{traced}", *flags]
    log = subprocess.run([*strace, sys.executable, "-c", program], capture_output=True, text=True, check=True).stderr
    return log.split("getppid(")[-21:]


def threads_started(calls):
    return [len(re.findall(r"clone3?\(", log)) for log in calls]


@pytest.mark.parametrize("call", ["wordrec.play('GATTACA' * 9000, 'count')", "list(wordrec.run(words=['ACGT']))"])
def test_a_repeated_call_keeps_its_threads_and_leaves_the_control_groups_alone(call):
    start = time.monotonic()
    calls = calls_on_many_processors(call, "openat")
    seconds = time.monotonic() - start
    threads = threads_started(calls)
    # On a busy machine, the next few calls may still wait for threads that came late.
    assert max(threads[4:]) <= 2 < threads[0]
    # The limits are read again once a second. The first call is left out, since newer oneTBBs read them too.
    assert "".join(calls[1:]).count('"/proc/self/cgroup"') <= seconds


def test_threads_that_came_late_to_the_first_call_are_kept_too():
    # Each thread that finds no task at once is held up for half a second.
    held_up = ["--seccomp-bpf", "-e", "inject=sched_yield:delay_exit=500000:when=1"]
    call = "list(wordrec.run(words=['ACGT'])), time.sleep(turn == 0)"
    threads = threads_started(calls_on_many_processors(call, "sched_yield", *held_up))
    assert max(threads[4:]) <= 2 < threads[0]
