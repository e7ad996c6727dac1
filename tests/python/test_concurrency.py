"""The module among threads, signals, forks and limits."""

import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest
import wordrec
from commands import dna, python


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


def test_threads_that_share_rows_get_each_once():
    rows = wordrec.sweep("random", 4, 30, words=20_000)
    ways = [lambda: [row["record"] for row in rows]] * 3 + [
        lambda: time.sleep(0.03) or list(rows.to_pandas()["record"])
    ]
    with ThreadPoolExecutor(4) as pool:
        records = [record for part in pool.map(lambda way: way(), ways) for record in part]
    assert sorted(records) == sorted(list(range(1, 20_001)) * 3)


def test_rows_that_feed_themselves_are_an_error():
    def words():
        yield next(rows)["id"]

    rows = wordrec.run(words=words())
    with pytest.raises(wordrec.UsageError, match="circle"):
        next(rows)


def test_a_forked_child_is_told_of_started_rows_and_can_make_its_own():
    program = """
started, waiting = wordrec.sweep("all", 2, 30, threads=4), wordrec.sweep("all", 2, 3)
next(started)
if os.fork() == 0:
    try:
        list(started)
    except wordrec.UsageError as error:
        print("fork" in str(error), len(list(waiting)), wordrec.play("GATTACA" * 9000, "count-log").verified)
    sys.exit()
print(os.wait()[1], next(started)["record"])
"""
    assert python(program) == "True 24 True\n0 1\n"


def test_rows_in_a_cycle_are_collected_with_their_threads():
    program = """
class Owner:
    def words(self):
        while True:
            yield "GATTACA"
before = len(os.listdir("/proc/self/task"))
owner = Owner()
owner.rows = wordrec.run(words=owner.words(), threads=1)
next(owner.rows)
del owner
gc.collect()
time.sleep(0.1)
print(len(os.listdir("/proc/self/task")) - before)
"""
    assert python(program) == "0\n"


def test_a_seeded_mix_of_threads_callbacks_stops_and_dropped_rows():
    word = dna(30_000)
    expected = wordrec.play(word, "count-log").queries

    def words(rng, count):
        for _ in range(count):
            if rng.random() < 0.001:
                assert wordrec.play(word, "count-log", threads=5).queries == expected
            yield "GATTACA"

    def mix(seed):
        rng = random.Random(seed)
        for _ in range(12):
            count = rng.choice([5, 3000, 9000])
            rows = wordrec.run(words=words(rng, count), strategy="count", threads=rng.randint(1, 9))
            ending = rng.choice(["whole", "dropped", "closed elsewhere"])
            if ending == "closed elsewhere":
                threading.Timer(rng.random() / 50, rows.close).start()
            taken = [(row["record"], row["queries"]) for row in islice(rows, 4 if ending == "dropped" else None)]
            assert taken == [(record + 1, 27) for record in range(count if ending == "whole" else len(taken))]

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(mix, range(6)))


@pytest.mark.parametrize(
    "call",
    [
        "wordrec.play(ids(1_000_000), 'factor-adaptive', max_work=10**18)",
        "wordrec.play(ids(250_000), 'factor-count', max_work=10**18)",
        "wordrec.play(ids(200_000), 'subword-lothaire', max_work=10**18)",
        "wordrec.play(WORD, cheap_then_long, model='count')",
        "list(wordrec.run(words=[WORD], strategy=wordrec.Strategy(cheap_then_long, model='count')))",
    ],
)
def test_an_interrupt_ends_work_that_would_take_minutes(call):
    # The timer is a Python thread, so it fires only if the call lets go of the GIL. The alarm ends a hang.
    program = f"""
WORD = "".join(random.Random(1).choices("ab", k=3_000_000))
def ids(k):
    return random.Random(1).sample(range(k), k)
def cheap_then_long(ask, alphabet, length):
    ask("a" * 20_000), ask("b" * 20_000), ask(WORD[:4000])
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(1.5, os.kill, (os.getpid(), signal.SIGINT)).start()
signal.alarm(30)
try:
    {call}
except KeyboardInterrupt:
    print("stopped")
"""
    assert python(program) == "stopped\n"


def test_a_child_forked_during_a_count_gets_an_error():
    program = """
word = "".join(random.Random(1).choices("ab", k=2_000_000))
def slow(ask):
    try:
        ask(word[:9000])
    except wordrec.Error:
        pass
def strategy(ask, alphabet, length):
    threading.Thread(target=slow, args=[ask]).start()
    time.sleep(0.5)
    if (child := os.fork()) == 0:
        signal.alarm(30)
        try:
            ask("a")
        except wordrec.UsageError:
            os._exit(0)
        os._exit(1)
    print(os.waitpid(child, 0)[1])
    return word
wordrec.play(word, strategy, model="count", threads=1)
"""
    assert python(program) == "0\n"


def test_a_count_that_does_not_fit_in_memory_is_an_error():
    program = """
word = "".join(random.Random(1).choices("ab", k=100_000))
size = int(open("/proc/self/statm").read().split()[0]) * 4096
resource.setrlimit(resource.RLIMIT_AS, (size + (300 << 20),) * 2)
for letters in (word, [ord(letter) + 256 * (at % 200) for at, letter in enumerate(word[:1000])] + list(word)):
    try:
        wordrec.count(letters, letters[:45_000], threads=1)
    except wordrec.LimitError as error:
        print("memory is free" in str(error))
"""
    assert python(program) == "True\nTrue\n"
