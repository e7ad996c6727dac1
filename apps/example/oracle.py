import sys

word: str = sys.argv[1]
for line in sys.stdin:
    model, query = line.rstrip("\n").split("\t")
    ways = [1] + [0] * len(query)
    for letter in word:
        ways = [1] + [ways[j + 1] + ways[j] * (letter == q) for j, q in enumerate(query)]
    count = sum(word.startswith(query, i) for i in range(len(word) + 1)) if "factor" in model else ways[-1]
    print(count if "count" in model else min(count, 1), flush=True)
