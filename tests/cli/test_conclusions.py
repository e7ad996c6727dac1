"""From rows to conclusions: units, groups, the test against shuffles, and rows that must not be compared."""

import io
import json
import math
import os
import random
import re

import pandas
import pytest
from commands import LAMBDA, READS, call, column, dna, error, fasta, output, parse, read, rows, write

BOTH = [["summary", "--pivot"], ["report"]]


def frame_of(table):
    return pandas.read_csv(io.BytesIO(table), sep="\t")


def played(name, *arguments):
    return write(name, output("run", *arguments))


def warnings_of(*arguments, **options):
    return [line for line in call(*arguments, **options).stderr.decode().splitlines() if "warning" in line]


def winners(*arguments, **options):
    return output("report", *arguments, **options).count(b'class="best')


@pytest.mark.parametrize("unit", ["letter", "input-letter", "bit", "word", "shuffled"])
def test_each_unit_agrees_with_pandas(unit):
    table = output("run", READS, "--map", "ry,none", "--tuple", "1,3", "--shuffles", 2)
    frame = frame_of(table)
    frame["amount"] = {
        "letter": frame["length"],
        "input-letter": frame["length"] * frame["tuple"],
        "bit": frame["length"] * frame["entropy"],
        "word": 1,
        "shuffled": frame["shuffled_mean"],
    }[unit]
    sums = frame.groupby(["map", "tuple", "strategy"])[["queries", "amount"]].sum()
    expected = sums["queries"] / sums["amount"]
    done = call("summary", "--pivot", "--per", unit, stdin=table)
    assert len(parse(done.stdout)) == 4 and done.stderr == b""
    page = output("report", "--per", unit, stdin=table).decode()
    for row in parse(done.stdout):
        for strategy in ("count", "subword", "factor"):
            figure = expected[row["map"], int(row["tuple"]), strategy]
            assert float(row[strategy]) == pytest.approx(figure, abs=1e-6)
            assert (f">{figure:,.0f}</td>" if figure >= 1000 else f">{figure:.4g}</td>") in page


def test_tuples_get_a_hint_and_the_report_a_fair_unit():
    table = output("run", LAMBDA, "--tuple", "1,3", "-s", "subword")
    assert b"--per input-letter" in call("summary", "--pivot", stdin=table).stderr
    assert call("summary", "--pivot", stdin=output("run", LAMBDA, "--tuple", 3)).stderr == b""
    page = output("report", stdin=table)
    assert (
        page == output("report", "--per", "input-letter", stdin=table) and b">queries per input letter</strong>" in page
    )
    assert b"--per bit" in page and b"--per word" in page


def test_a_unit_that_the_rows_lack():
    plain = played("plain.tsv", LAMBDA)
    for command in BOTH:
        assert "--shuffles" in error(*command, "--per", "shuffled", plain, status=2)
        assert "found 'base'" in error(*command, "--per", "base", plain, status=2)
    assert "add --pivot" in error("summary", "--per", "bit", plain, status=2)
    done = call("summary", "--pivot", "--per", "shuffled", plain, played("shuffled.tsv", READS, "--shuffles", 1))
    assert [row["count"] == "NA" for row in parse(done.stdout)] == [True, False] and b"3 of 153 rows" in done.stderr


@pytest.mark.parametrize("shuffles", [1, 6])
def test_z_is_that_of_the_permutation_test(shuffles):
    table = output("run", LAMBDA, "--window", 3000, "-s", "factor-adaptive,count", "--shuffles", shuffles)
    found = rows("summary", "--by", "strategy", stdin=table)
    assert list(found[0])[-4:] == ["costliest_id", "vs_shuffled", "z", "p_value"]
    for row, (_, own) in zip(found, frame_of(table).fillna(0).groupby("strategy", sort=False)):
        d, n = own["queries"] - own["shuffled_mean"], shuffles
        z = (d * n / (n + 1)).sum() / (
            ((n - 1) * own["shuffled_sd"] ** 2 + d**2 * n / (n + 1)) / (n + 1)
        ).sum() ** 0.5
        assert float(row["vs_shuffled"]) == pytest.approx(own["queries"].sum() / own["shuffled_mean"].sum(), abs=1e-6)
        assert float(row["z"]) == pytest.approx(z, abs=1e-6)
        assert float(row["p_value"]) == pytest.approx(math.erfc(abs(z) / 2**0.5), rel=1e-3)
    page = output("report", stdin=table).decode()
    assert f"{float(found[0]['vs_shuffled']):.4f} <small>(z {float(found[0]['z']):.1f})" in page
    assert page.count('class="band"') == 2 and b'class="band"' not in output(
        "report", played("r", LAMBDA, "--window", 3000)
    )


def test_a_decimal_comma_between_tabs():
    table = output("run", READS, "--shuffles", 3)
    assert output("summary", stdin=re.sub(rb"(\d)\.(\d{6})", rb"\1,\2", table)) == output("summary", stdin=table)


def test_groups_of_a_few_rows_each_agree_with_pandas():
    table = output("run", "-s", "factor", stdin=fasta(random.Random(1).choices(range(20, 900), k=3000)))
    groups = frame_of(table).groupby("length")["queries"]
    found = frame_of(output("summary", "--by", "length", stdin=table))
    assert list(found["words"]) == list(groups.size()) and list(found["queries_median"]) == list(groups.median())


def test_z_is_missing_where_nothing_varies():
    (row,) = rows("summary", stdin=output("run", "-s", "count", "--shuffles", 3, stdin=b"AAAA\n"))
    assert (row["vs_shuffled"], row["z"], row["p_value"]) == ("1", "NA", "NA")


@pytest.mark.parametrize("words, shuffles, keeps", [(20, 1, 1), (20, 9, 2), (1, 99, 1)])
def test_random_words_are_called_different_about_once_in_twenty_times(words, shuffles, keeps):
    flags = ["-s", "factor-adaptive", "--shuffles", shuffles, "--shuffle-keeps", keeps]
    frame = frame_of(output("sweep", "--family", "random", "-k", 4, "-n", 100, "--words", 600 * words, *flags))
    frame["trial"] = frame.index // words
    scores = column("z", "summary", "--by", "trial", stdin=frame.to_csv(index=False).encode())
    assert len(scores) == 600 and 0.025 < sum(abs(float(z)) > 1.96 for z in scores) / 600 < 0.08


def test_any_column_is_a_key():
    frame = frame_of(output("run", READS, "-s", "count"))
    frame["Half"] = ["=early"] * 20 + ["late"] * 30
    for table in (frame.to_csv(index=False), frame.to_json(orient="records", lines=True)):
        write("rows", table)
        found = rows("summary", "--by", "half,table", "rows")
        assert [(row["half"], row["table"], row["words"]) for row in found] == [
            ("=early", "rows", "20"),
            ("late", "rows", "30"),
        ]
        assert column("words", "summary", "--pivot", "--by", "half", "rows") == ["20", "30"]
    assert b"'=early" in output("summary", "--by", "half", "--format", "csv", "rows")
    assert column("record", "summary", "--by", "record", "rows") == [str(record) for record in range(1, 51)]
    first = json.loads(output("summary", "--by", "id,verified,bound", "--format", "jsonl", "rows").splitlines()[0])
    assert (first["id"], first["verified"], first["bound"]) == (frame["id"][0], True, frame["bound"][0])
    for command in (["summary"], *BOTH):
        assert re.search(
            "found 'species', expected .*Half, table.*--samples", error(*command, "--by", "species", "rows", status=2)
        )


@pytest.fixture
def samples():
    os.mkdir("raw")
    names = [write(f"raw/{name}.fa", f">r\n{dna(300, seed)}\n") for seed, name in enumerate(("a", "b", "c é"))]
    return played("rows.tsv", *names, "-s", "subword,factor-adaptive")


SHEET = "file,note,species\nraw/a.fa,1,cat\nraw/b.fa,2,dog\nraw/c é.fa,3,cat\n"


@pytest.mark.parametrize(
    "sheet",
    [
        SHEET,
        SHEET.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        ("sep=;\n" + SHEET.replace(",", ";") + ";;\n").encode("utf-8-sig"),
        SHEET.replace("\n", "\r").encode("latin-1"),
        "The file of our samples,,\n\n"
        + SHEET.replace("file,note,species", " File , Note, SPECIES").replace(",", ", "),
        "# from the lab\n#" + SHEET.replace("raw/", "").replace("\n", ",,\n") + "unused.fa,4\n",
        SHEET.replace("raw/", "C:\\data\\raw\\").replace(",2,", ',"two,\n""lines""",'),
        SHEET.replace("1,cat", "1,cat\u00a0"),
        SHEET.replace("raw/", "./raw/") + "raw/a.fa,1,cat",
        '"file" "species"\n"1" "a.fa" "cat"\n"2" "b.fa" "dog"\n"3" "c é.fa" "cat"\n',
    ],
)
def test_a_sheet_is_read_as_people_save_it(samples, sheet):
    done = call("summary", "--pivot", "--samples", write("sheet", sheet), "--by", "species", samples)
    assert [(row["species"], row["words"]) for row in parse(done.stdout)] == [("cat", "2"), ("dog", "1")]
    assert done.stderr == b""


@pytest.mark.parametrize(
    "sheet, cause",
    [
        (SHEET.replace("raw/b.fa,2,dog\n", ""), "sheet: no line names the file 'raw/b.fa'"),
        (SHEET + "raw/a.fa,1,dog\n", "sheet:5: 'raw/a.fa' is also in line 2"),
        (SHEET.replace("raw/a.fa", "x/raw/a.fa") + "y/raw/a.fa,4,dog\n", "sheet:2: the name is ambiguous"),
        (SHEET.replace("dog", "dog, wild"), "sheet:3: found 4 fields, expected 3"),
        (SHEET.replace("dog", '"dog'), "sheet:3: a quotation mark"),
        (SHEET.replace("file", "path"), "no column 'file' or 'table'"),
        ("", "no column 'file' or 'table'"),
    ],
)
def test_bad_sheets(samples, sheet, cause):
    for command in (["summary"], ["report"]):
        assert cause in error(*command, "--samples", write("sheet", sheet), "--by", "species", samples)


def test_a_base_name_must_be_unambiguous(samples):
    write("a.fa", fasta([30]))
    both = [samples, played("more.tsv", "a.fa")]
    assert "fits both" in error("summary", "--samples", write("sheet", SHEET.replace("raw/", "")), *both)
    assert (
        column("species", "summary", "--by", "species", "--samples", write("sheet", SHEET + "a.fa,4,ant"), *both)[-1]
        == "ant"
    )
    assert "--by species" in warnings_of("summary", "--samples", "sheet", *both)[0]
    assert "rename the sheet's" in error("summary", "--by", "id", "--samples", write("ids", "file,id\n"), status=2)
    for command in ("summary", "report"):
        assert "would overwrite" in error(command, "--samples", "sheet", "-o", "sheet", *both, status=2)


def test_the_report_has_a_point_for_each_file_of_a_group(samples):
    sheet = write("sheet", SHEET.replace("dog", "<dog>"))
    page = output("report", "--samples", sheet, "--figures", "plots", samples)
    assert page == output("report", "--samples", sheet, "--by", "species", samples) and b"<dog>" not in page
    plot = read("plots/groups.svg").decode()
    assert re.findall("<title>raw/(.*?).fa</title>", plot) == ["b", "a", "c é"] * 2
    assert plot.count(">cat<") == plot.count(">&lt;dog&gt;<") == 2


def test_strategies_that_played_other_words_have_no_winner():
    write("a.fa", fasta([4000]))
    tables = [
        played("short.tsv", "a.fa", "--window", 100, "-s", "count-lean"),
        played("whole.tsv", "a.fa", "-s", "count"),
    ]
    for command in BOTH:
        (warning,) = warnings_of(*command, *tables)
        assert "count played 1 word" in warning and "40 words" in warning and "--by table" in warning
        assert not warnings_of(*command, "--by", "table", *tables)
    assert winners(*tables) == 0 and b"do not compare" in output("report", *tables)
    tables[0] = played("lean.tsv", "a.fa", "-s", "count-lean")
    assert winners(*tables) == 1 and not warnings_of("report", *tables)


@pytest.mark.parametrize("other", [["--tokens"], ["--window", 50], ["--keep-case", "--input-format", "text"]])
def test_other_words_under_one_file_name_are_not_one_alphabet(other):
    write("text", " ".join(f"w{i * i % 97}" for i in range(500)) + "\n")
    flags = ["text", "-s", "subword,subword-adaptive"]
    tables = [played("first.tsv", *flags), played("second.tsv", *flags, *other)]
    for command in (*BOTH, ["summary", "--by", "file"]):
        assert "stands for different words in first.tsv and in second.tsv" in warnings_of(*command, *tables)[0]
    assert winners(*tables) == 0 and winners("--by", "table", *tables) == 2 and not warnings_of("summary", *tables)


def test_a_sheet_of_tables_parts_samples_of_one_file_name():
    for seed, sample in enumerate("abc"):
        os.mkdir(sample)
        write(f"{sample}/contigs.fa", f">r\n{dna(200, seed)}\n")
        call("run", "contigs.fa", "-o", "rows.tsv", cwd=sample)
    tables = [f"{sample}/rows.tsv" for sample in "abc"]
    assert "two samples of one name" in warnings_of("summary", "--pivot", *tables)[0]
    write("sheet", "table,site\na/rows.tsv,gut\nb/rows.tsv,gut\nc/rows.tsv,skin\n")
    done = call("report", "--samples", "sheet", *tables)
    assert done.stderr == b"" and done.stdout.count(b"<title>contigs.fa</title>") == 3 * 3


def test_generated_words_of_several_kinds_are_not_pooled_in_silence():
    table = output("run", stdin=output("generate", "--family", "random,periodic", "-k", 4, "-n", 200))
    assert "periodic-k4 and random-k4" in warnings_of("summary", "--pivot", stdin=table)[0]
    assert not warnings_of("report", stdin=table)


def test_a_wrong_or_a_lone_strategy_is_no_winner():
    lines = output("run", LAMBDA, "-s", "count,count-lean,subword").splitlines(keepends=True)
    best = rb'class="best[^>]*>([^<]*)'
    assert re.findall(best, output("report", stdin=b"".join(lines))) == [b"0.0006598"]
    lines[2] = lines[2].replace(b"true", b"false")
    page = output("report", stdin=b"".join(lines))
    assert re.findall(best, page) == [b"0.1633"] and b'class="wrong">0.0006598' in page


@pytest.mark.parametrize("command", [["summary"], *BOTH])
@pytest.mark.parametrize(
    "source", [["run", "a.txt"], ["sweep", "--family", "random", "-k", 4, "-n", 99, "--words", 30]]
)
def test_shards_and_tables_that_do_not_make_one_whole(command, source):
    write("a.txt", "".join(dna(150, seed) + "\n" for seed in range(3000)))
    parts = [write(f"{index}.tsv", output(*source, "--shard", f"{index}/3")) for index in (1, 2, 3)]
    merged = write("all.tsv", output("merge", *parts))
    for whole in (parts, parts[::-1], [merged], [write("joined.tsv", b"".join(map(read, parts)))]):
        assert not warnings_of(*command, *whole)
    for tables, cause in (
        (parts[::2], "shard 2/3 of the run that wrote 1.tsv is missing"),
        ([*parts, parts[1]], "shard 2/3 is repeated"),
        ([merged, "./all.tsv"], "repeated in all.tsv and in ./all.tsv"),
        ([write("twice.tsv", 2 * read(merged))], "repeated in twice.tsv"),
        ([*parts, merged], "either shards or their merge"),
    ):
        (warning,) = warnings_of(*command, *tables)
        assert cause in warning


def test_an_input_that_was_played_twice():
    table = output("run", LAMBDA, READS, READS)
    assert "lambda-reads.fa' are repeated" in warnings_of("summary", stdin=table)[0]


def test_runs_that_belong_together_raise_no_alarm():
    sweep = ["sweep", "--family", "random", "-k", "2,4", "-n", "10,100", "--words", 3, "--seed"]
    swept = [write(f"seed{seed}.tsv", output(*sweep, seed)) for seed in range(5)]
    mapped = [played(f"{name}.tsv", READS, LAMBDA, "--map", name) for name in ("ry", "sw", "none")]
    header, *lines = output("run", READS).splitlines(keepends=True)
    halves = [write("head.tsv", header + b"".join(lines[:76])), write("tail.tsv", header + b"".join(lines[76:]))]
    hunted = [write("hunt.tsv", output("hunt", "-s", "count,count-log", "-k", 2, "-n", 6))]
    for command in (["summary"], *BOTH):
        for tables in (swept, mapped, halves, hunted):
            assert not warnings_of(*command, *tables)


def test_tables_with_other_columns_may_be_joined():
    tables = [output("run", READS, "-s", "count"), output("run", LAMBDA, "-s", "count", "--timing")]
    tables += [output("run", READS, "-s", "count", "--map", "ry", "--format", form) for form in ("jsonl", "csv")]
    assert [(row["map"], row["words"]) for row in rows("summary", "--by", "map", stdin=b"".join(tables))] == [
        ("none", "51"),
        ("ry", "100"),
    ]


@pytest.mark.parametrize("command", [["summary"], ["summary", "--pivot", "--per", "bit"], ["report", "--by", "file"]])
def test_a_large_table_gives_the_same_bytes_on_any_threads(command):
    rng = random.Random(1)
    names = [write(f"{name}.fa", fasta(rng.choices(range(100, 9000), k=60))) for name in "abc"]
    call("run", *names, "--window", 40, "--shuffles", 2, "-o", "rows")
    table = read("rows")
    call("run", *names, "--window", 40, "--shuffles", 2, "-o", "packed.zst")
    expected = output(*command, "-j1", "rows")
    assert len(table) > 4 << 20 and output(*command, "-j7", "rows") == expected
    assert output(*command, "-j3", stdin=table) == expected.replace(b"from rows", b"from standard input")
    assert output(*command, "-j3", "packed.zst") == expected.replace(b"from rows", b"from packed.zst")
    lines = table.splitlines(keepends=True)
    lines[40_000] = lines[40_000].replace(b"true", b"maybe")
    assert "bad:40001: verified" in error(*command, "-j4", write("bad", b"".join(lines)))


def figures_of(*arguments):
    page = output("report", stdin=output(*arguments)).decode()
    return dict(zip(re.findall(r'download="(.*?)\.svg"', page), re.findall("<svg.*?</svg>", page))), page


def test_a_strategy_keeps_its_colour_in_every_report():
    def colours(strategies):
        plot = figures_of("run", LAMBDA, "--tuple", "1,2", "-s", strategies)[0]["alphabet"]
        return {name: colour for colour, name in re.findall(r'fill="(#\w+)"/><text[^>]*>([a-z-]+)</text>', plot)}

    every = colours("all")
    assert len(set(every.values())) == len(every) > 15
    assert colours("factor,count-lean") == {name: every[name] for name in ("factor", "count-lean")}


def test_no_line_joins_two_maps():
    write("a.fa", fasta([100, 300, 900]))
    plots, _ = figures_of("run", "a.fa", "--map", "ry,sw", "-s", "subword")
    assert not re.search(r'd="M[^"]*L[^"]*" fill="none" stroke="#(009E73|555555)', plots["alphabet"])
    titles = [re.search("<title>(.*?)<", svg)[1] for name, svg in plots.items() if name.startswith("length")]
    assert titles == [f"Queries against length, k = 2 ({name})" for name in ("ry", "sw")]


def test_a_sweep_is_drawn_over_its_bound_and_the_page_says_what_it_omits():
    plots, page = figures_of("sweep", "--family", "random", "-k", "2:9", "-n", "100,1000")
    assert ">subword model, k = 2<" in plots["bound"] and "queries against length for 2 more alphabets" in page
    assert f"drawn by wordrec {output('--version').split()[1].decode()}." in page
    plots, page = figures_of("sweep", "--family", "random", "-k", "2,4", "-n", 100)
    assert ">alphabet size k<" in plots["bound"] and "lack of room" not in page
    assert "bound" not in figures_of("run", write("a.fa", fasta([100, 300, 900])))[0]
