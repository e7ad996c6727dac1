"""Times wordrec beside its peers, and prints the rows of docs/performance.md, with our targets."""

import argparse
import platform
import re
from pathlib import Path

import alphabet_sizes
import contexts
import counting
import few_queries
import merging
import module
import running
import servers
from measure import Bench

PARTS = [running.peers, running.threads, running.serial, running.growth, running.alphabets, running.memory]
PARTS += [running.shuffles, alphabet_sizes.tuples, alphabet_sizes.sizes, alphabet_sizes.building]
PARTS += [counting.kernels, counting.products, counting.counting, counting.patterns, counting.recovery]
PARTS += [few_queries.queries, few_queries.strategies, module.pandas, module.allocation, module.own_strategies]
PARTS += [merging.merged_queries, merging.merged_tuples, merging.merged_growth]
PARTS += [contexts.context_queries, contexts.context_time, contexts.context_growth]
PARTS += [servers.python_calls, servers.address_limit, servers.hunts, servers.chromosome, servers.genome]
PARTS += [few_queries.best_strategies, few_queries.frames, few_queries.chromosomes]


def processor() -> str:
    names = re.findall(r"^(?:model name|cpu family|model)\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return "{2}, family {0}, model {1}".format(*names) if len(names) >= 3 else platform.machine()


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--runs", type=int, default=5, help="how often to time each command (default: 5)")
    parts = {part.__name__: part for part in PARTS}
    parser.add_argument("--only", choices=parts, action="append", help="just this part")
    parser.add_argument("--sage", action="store_true", help="also time Sage, which is a large install")
    options = parser.parse_args()
    bench = Bench(options.build, max(1, options.runs))
    print(f"{processor()}\n\n| Work | Measured | Result | Target | |\n|---|---|--:|--:|---|", flush=True)
    for part in [parts[name] for name in options.only or parts] + [module.sage] * options.sage:
        for row in part(bench):
            print(row.markdown(), flush=True)


if __name__ == "__main__":
    main()
