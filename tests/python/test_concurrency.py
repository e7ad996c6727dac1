"""The module among threads, signals, forks and limits."""

import subprocess
import sys

import pytest


def python(program):
    prelude = "import gc, os, random, resource, signal, sys, threading, time, wordrec\n"
    done = subprocess.run([sys.executable, "-c", prelude + program], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_an_interrupted_run_leaves_its_pipe_alone():
    program = r"""
out, into = os.pipe()
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    list(wordrec.run(f"/dev/fd/{out}"))
except KeyboardInterrupt:
    os.write(into, b"GATTACA\n" * 3000)
    os.close(into)
    time.sleep(0.2)
    print(len(list(wordrec.run(f"/dev/fd/{out}", strategy="count"))))
"""
    assert python(program) == "3000\n"


@pytest.mark.parametrize(
    "call",
    [
        "wordrec.play('GATTACA', lambda ask, *_: [ask('A') for _ in iter(int, 1)], model='subword')",
        "wordrec.solve('subword', lambda model, query: time.sleep(0.001) or len(query) < 9000, 'ab')",
        "sum(1 for _ in wordrec.run(words=('GATTACA' for _ in iter(int, 1))))",
        "list(wordrec.sweep('markov', 4, 50_000, words=10**6, strategy='count-lean'))",
        "[wordrec.play('GATTACA' * 9000, 'count-log') for _ in iter(int, 1)]",
    ],
)
def test_python_may_end_while_a_daemon_thread_is_in_a_call(call):
    for run in range(8):
        python(f"threading.Thread(target=lambda: {call}, daemon=True).start()\ntime.sleep({0.02 + run / 100})")


def test_a_limit_on_data_is_an_exception():
    program = """
word = random.Random(1).randbytes(20_000_000).translate(b"ACGT" * 64)
used = int(open("/proc/self/statm").read().split()[5]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_DATA, (used + (220 << 20),) * 2)
for attempt in (
    lambda: wordrec.play(word, "count-log"),
    lambda: list(wordrec.sweep("random", 4, 20_000_000)),
    lambda: wordrec.play(word[:50_000], "count-log", threads=500),
    lambda: list(wordrec.sweep("random", 4, 50, threads=500)),
):
    try:
        attempt()
    except wordrec.LimitError as error:
        print("thread" if "cannot start a thread" in str(error) else "memory" in str(error))
print(wordrec.play(word[:50_000], "count-log", threads=2).verified)
"""
    assert python(program) == "True\nTrue\nthread\nthread\nTrue\n"
