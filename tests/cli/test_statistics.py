import base64
import gzip
import io
import os
import random
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pandas
import pytest
from commands import LAMBDA, READS, call, column, dna, error, fasta, output, read, require, rows, write

FAMILIES = "random,biased,markov,periodic,long-blocks,fibonacci,thue-morse,de-bruijn"
SWEEP = [
    "sweep",
    "--family",
    "random",
    "-k",
    "2,4",
    "-n",
    "10,100,130",
    "--words",
    21,
    "-s",
    "count,count-average,subword",
]


def test_generated_words_read_back_unchanged():
    arguments = ["generate", "--family", FAMILIES, "-k", "1,2,36,37,256", "-n", "0,1,90", "--words", 2]
    words = output(*arguments, "-j1")
    assert words == output(*arguments, "-j5") != output(*arguments, "--seed", 2)
    call("run", "-s", "factor", "--words-out", "back.fa", stdin=words)
    assert read("back.fa") == words and words.count(b">") == 8 * 5 * 3 * 2


def test_a_seed_gives_these_words_in_every_release():
    assert output("generate", "--family", "random,markov", "-k", 4, "-n", 24, "--seed", 3).split()[1::2] == [
        b"333330201201003020231020",
        b"111111111111222222222222",
    ]


def test_the_family_all():
    assert output("generate", "--family", "all", "-k", 2, "-n", 2).split()[1::2] == [b"00", b"01", b"10", b"11"]
    assert "limit" in error("generate", "--family", "all", "-k", 4, "-n", 17)


def test_sweep_plays_the_generated_words_over_all_k_letters():
    grid = ["--family", "biased", "-k", 5, "-n", "3,40", "--words", 4, "--seed", 3]
    swept = rows("sweep", *grid)
    played = rows("run", "-a", "letters:01234", stdin=output("generate", *grid))
    assert swept == [{**row, "file": "biased"} for row in played] and len(swept) == 24


def test_ranges():
    lengths = column(
        "length", "sweep", "--family", "random", "-k", 2, "-s", "factor", "-n", "1:3,10:35:10,100:1e4:x3.1623,2"
    )
    assert lengths == ["1", "2", "3", "10", "20", "30", "100", "316", "1000", "3162", "10000"]


def test_summary_agrees_with_pandas_in_every_format():
    table = output(*SWEEP)
    summary = output("summary", stdin=table)
    for form in ("csv", "jsonl"):
        assert output("summary", write("r", gzip.compress(output(*SWEEP, "--format", form)))) == summary
    results = pandas.read_csv(io.BytesIO(table), sep="\t")
    assert output("summary", stdin=results.to_csv().encode() + b",,,\n") == summary
    groups = results.groupby(["strategy", "alphabet_size", "length"])
    found = pandas.read_csv(io.BytesIO(summary), sep="\t")
    assert len(found) == len(groups) == 18
    for row in found.itertuples(index=False):
        group = groups.get_group(row[:3])
        queries = group["queries"]
        assert row[3:-1] == pytest.approx(
            (
                21,
                queries.mean(),
                queries.std(),
                queries.min(),
                queries.median(),
                queries.quantile(0.95),
                queries.max(),
                queries.sum() / group["length"].sum(),
                (queries / group["bound"]).max(),
            ),
            abs=1e-6,
            nan_ok=True,
        )
        assert row.costliest_id == group["id"][queries.idxmax()]


def test_summary_keys_and_bins():
    table = write("r.tsv", output(*SWEEP))
    assert [
        (row["length"], row["words"]) for row in rows("summary", table, table, "--by", "length", "--bin", "log10")
    ] == [("10", "252"), ("100", "504")]
    assert column("length", "summary", table, "--by", "length", "--bin", "log2") == ["8", "64", "128"]
    assert column("length", "summary", "--by", "length", "--bin", 50, stdin=read(table) * 2) == ["0", "100"]
    assert column("map", "summary", stdin=output("run", READS, "-s", "count", "--map", "ry", "--map", "sw")) == [
        "ry",
        "sw",
    ]


@pytest.mark.parametrize("command", ["summary", "report"])
def test_damaged_and_foreign_results(command):
    table, lines = output(*SWEEP), output(*SWEEP, "--format", "jsonl")
    for content, cause in (
        (table[:-30], "r:379:"),
        (table[:-3], "r:379:"),
        (lines[:-9], "r:378:"),
        (table.replace(b"\t10\t", b"\t-1\t", 1), "r:2: length"),
        (b"", "empty"),
        (read(READS), "not the results"),
        (b'{"a":1}\n', "not the results"),
        (output("count", "-p", "A", READS), "not the results"),
        (gzip.compress(table)[:-9], "truncated"),
    ):
        assert cause in error(command, write("r", content), "-o", "out")
    assert os.listdir() == ["r"]


def in_chromium(page):
    require("chromium")
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        f"--user-data-dir={os.path.abspath('profile')}",
    ]
    flags += ["--no-sandbox"] * (os.geteuid() == 0)
    done = subprocess.run(
        [shutil.which("chromium"), *flags, "--dump-dom", "file://" + os.path.abspath(page)],
        capture_output=True,
        text=True,
        timeout=120,
        check=True,
    )
    return done.stdout


PROBE = """<script>
const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
const texts = [...document.querySelectorAll('svg text')];
document.body.dataset.probe = [texts.length > 30, document.querySelectorAll('img,script').length,
  texts.filter(text => !inside(text.getBoundingClientRect(), text.closest('svg').getBoundingClientRect())).length];
</script>"""


def test_report_in_a_browser():
    hostile = output("run", stdin=b"><img/src=x/onerror=alert(1)></td>\nACGTTGCA" + b"ACGT" * 200)
    call("report", write("r.tsv", output(*SWEEP)), write("<b>.tsv", hostile), "-o", "report.html", "--figures", "plots")
    page = read("report.html").decode()
    assert not re.search(r"""(src|href)=["'](?!data:)""", page) and "<b>" not in page
    shown = in_chromium("report.html")
    assert shown.count("<svg") == 5 and "&lt;img/src=x/onerror=alert(1)&gt;&lt;/td&gt;</td>" in shown
    for label in ("length n (letters)", "alphabet size k", "queries per letter", "proven bound", "worst-case floor"):
        assert f">{label}</text>" in shown
    # The page forbids scripts, so a copy without that rule measures the layout.
    probed = re.sub(r"<meta http-equiv[^>]*>", "", page).replace("</body>", PROBE + "</body>")
    assert 'data-probe="true,1,0"' in in_chromium(write("probed.html", probed))

    saved = re.findall(r'download="([^"]+)" href="data:image/svg\+xml;base64,([^"]+)"', page)
    assert sorted(name for name, _ in saved) == sorted(os.listdir("plots"))
    for name, data in saved:
        assert base64.b64decode(data) + b"\n" == read(f"plots/{name}")
        assert ElementTree.parse(f"plots/{name}").getroot().tag == "{http://www.w3.org/2000/svg}svg"


def plots_of(*arguments, **options):
    page = output("report", stdin=output(*arguments, **options)).decode()
    return dict(zip(re.findall(r'download="(.*?)\.svg"', page), re.findall("<svg.*?</svg>", page))), page


def test_a_report_leads_with_what_varies():
    assert list(plots_of(*SWEEP)[0])[-2:] == ["alphabet", "distribution"]
    assert list(plots_of("sweep", "--family", "random", "-k", 4, "-n", 500, "--words", 9)[0]) == ["distribution"]
    assert list(plots_of("run", LAMBDA, "--tuple", "1:3")[0]) == ["alphabet", "distribution"]
    mostly_equal = (dna(99) + "\n") * 30 + "AC" * 9
    assert list(plots_of("run", stdin=mostly_equal.encode())[0]) == ["distribution", "alphabet"]
    assert not plots_of("run", "-s", "count", LAMBDA)[0]


def test_a_report_of_windows_shows_where_a_gap_lies_and_keeps_each_colour():
    genome = ">short\n" + dna(700) + "\n><i>long\n" + dna(3000) + "N" * 200 + dna(1010)
    flags = ["--window", 100, "--map", "none", "--map", "ry", "--tuple", "1,2", "-s", "count,factor"]
    plots, page = plots_of("run", *flags, stdin=genome.encode())
    assert list(plots) == ["alphabet", "track-1", "track-2", "distribution"] and "<i>" not in page
    assert "along &lt;i&gt;long<" in plots["track-1"] and ">ry, 2-tuples<" in plots["track-1"]
    assert (
        'factor (ry, 1-tuples)</td><td class="text">&lt;i&gt;long:3001-3100<' in page
        and ":4201-4210</td><td>" not in page
    )
    for svg in plots.values():
        assert set(re.findall(r'stroke="(#[0-9A-F]{6})"', svg)) - {"#333333", "#555555"} == {"#0072B2", "#D55E00"}
    lines = re.findall(r'd="(M[^"]*L[^"]*)" fill="none" stroke="#0072B2" ([^/]*)', plots["alphabet"])
    assert (
        ["dash" in style for _, style in lines] == [False, False]
        and [line.count("L") for line, _ in lines] == [1, 1]
        and ">ry, 2-tuples (4)<" in plots["alphabet"]
    )


@pytest.mark.parametrize("corpus", [b"", b">empty\n", b"A\n", b"AB\n"])
def test_report_of_next_to_nothing(corpus):
    page = output("report", stdin=output("run", stdin=corpus)).decode()
    assert page.endswith("</html>\n") and not re.search(r"\b(nan|inf)\b", re.sub('href="[^"]*"', "", page))


def titles_of(plots):
    return [re.search("<title>(.*?)</title>", svg)[1] for svg in plots.values()]


def test_records_of_one_name_have_a_track_each_and_titles_that_differ():
    first, second = dna(1000, 1) + "AT" * 250 + dna(4500, 2), dna(4500, 3) + "A" * 500 + dna(500, 4)
    flags = ["--window", 500, "-s", "subword"]
    plots, page = plots_of("run", write("two.fa", f">chr1\n{first}\n>chr1\n{second}\n"), *flags)
    assert [title[25:] for title in titles_of(plots)[:2]] == ["chr1 (record 1)", "chr1 (record 2)"]
    assert "chr1:4501-5000 (record 2)<" in page
    plots, page = plots_of("run", write("a.fa", f">chr1\n{first}\n"), write("b.fa", f">chr1\n{second}\n"), *flags)
    assert [title[25:] for title in titles_of(plots)[:2]] == ["chr1 (a.fa)", "chr1 (b.fa)"]
    cut = "".join(
        f">x:{at + 1}-{at + 500}\n{word[at : at + 500]}\n" for word in (first, second) for at in range(0, 5500, 500)
    )
    assert [name for name in plots_of("run", stdin=cut.encode())[0] if "track" in name] == ["track-1", "track-2"]


def test_a_report_keeps_families_apart_and_files_if_asked():
    grid = ["--family", "random,periodic", "-k", "2,4", "-n", "100,1000"]
    for table in (output("sweep", *grid), output("run", stdin=output("generate", *grid))):
        page = output("report", stdin=table).decode()
        assert {"alphabet-periodic", "length-k2-random"} < set(re.findall(r'download="(.*?)\.svg"', page))
        assert ">count, periodic</td>" in page and ">count</td>" not in page
    table = output("run", "-s", "count", write("a.fa", fasta([50, 50])), write("<b>.fa", fasta([50])))
    words = r">(count[^<]*)</td><td>4</td><td>50</td><td>(\d)<"
    assert re.findall(words, output("report", stdin=table).decode()) == [("count", "3")]
    by_file = output("report", "--by", "file", stdin=table).decode()
    assert re.findall(words, by_file) == [("count, &lt;b&gt;.fa", "1"), ("count, a.fa", "2")]
    assert "expected one of file" in error("report", "--by", "species", stdin=table, status=2)
    every_family = "random,biased,markov,periodic,long-blocks,fibonacci,thue-morse,de-bruijn"
    page = output("report", stdin=output("sweep", "--family", every_family, "-k", "2:5", "-n", "10,40", "-s", "all"))
    assert b'class="alarm"' not in page and len(page) < 1_900_000


@pytest.mark.parametrize("tail, short", [("N" * 990 + dna(5010, 2), "5001-6000"), (dna(600, 2), "5001-5600")])
def test_a_short_window_is_not_the_costliest_place(tail, short):
    flags = ["--window", 1000, "-a", "dna", "--foreign", "drop", "-s", "count"]
    _, page = plots_of("run", *flags, stdin=f">chr1\n{dna(4000, 1)}{'AACG' * 250}{tail}\n".encode())
    places = page.split("cheapest place")[1].split("</table>")[0]
    assert "chr1:4001-5000" in places and short not in places


@pytest.mark.parametrize("flags", [[], ["--by", "file"]])
def test_a_report_does_not_depend_on_the_order_of_the_rows(flags):
    files = [write(f"{i}.fa", fasta([300 + 40 * (i % 7)] * 2).replace(b"r1", b"r%d" % (i % 2))) for i in range(30)]
    header, *lines = output("run", *files, "--window", 50, "--map", "ry", "--map", "none").splitlines(keepends=True)
    page = output("report", *flags, stdin=header + b"".join(lines))
    assert b"track-4" in page and (b"Left out" in page) == bool(flags)
    for order in (lines[::-1], random.Random(1).sample(lines, len(lines))):
        assert output("report", *flags, stdin=header + b"".join(order)) == page


@pytest.mark.parametrize("form", ["tsv", "csv"])
@pytest.mark.parametrize(
    "flags, cut, verdict",
    [
        (["--map", "ry"], 1, "whole"),
        (["--map", "murphy15"], 2, "cut"),
        (["--map", "AG=R"], 1, "doubt"),
        (["--map", "AG=R"], 2, "cut"),
        (["--tuple", "2"], 1, "doubt"),
        (["--tuple", "2"], 2, "cut"),
        (["--timing"], 1, "whole"),
        (["--timing"], 4, "doubt"),
        (["--timing"], 10, "cut"),
    ],
)
def test_a_last_line_without_an_end(form, flags, cut, verdict):
    table = output("run", "--format", form, *flags, stdin=b"GATTACA\n")
    done = call("summary", stdin=table[:-cut], status=verdict == "cut")
    assert (b":4: the last line" in done.stderr) == (verdict != "whole")
    assert verdict == "cut" or done.stdout == output("summary", stdin=table)


@pytest.mark.parametrize("form", ["tsv", "csv", "jsonl"])
def test_a_deck_with_line_ends_and_backslashes_reads_back(form):
    text = b'=\\x0a"\n,\t'
    deck = output("count", "--input-format", "text", "--deck", 4, "--format", form, stdin=text)
    assert output("recover", stdin=deck) == b">-/1\n" + text + b"\n"
