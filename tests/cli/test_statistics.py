import base64
import gzip
import io
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pandas
import pytest
from commands import LAMBDA, READS, call, column, dna, error, output, read, rows, write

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
    assert shown.count("<svg") == 4 and "&lt;img/src=x/onerror=alert(1)&gt;&lt;/td&gt;</td>" in shown
    for label in ("length n (letters)", "alphabet size k", "queries per letter", "proven bound", "information floor"):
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
    assert list(plots) == ["track-1", "track-2", "alphabet", "distribution"] and "<i>" not in page
    assert "along &lt;i&gt;long<" in plots["track-1"] and ">ry, 2-tuples<" in plots["track-1"]
    assert (
        'factor (ry, 1-tuples)</td><td class="text">&lt;i&gt;long:3001-3100<' in page
        and ":4201-4210</td><td>" not in page
    )
    for svg in plots.values():
        assert set(re.findall(r'stroke="(#[0-9A-F]{6})"', svg)) - {"#333333", "#555555"} == {"#0072B2", "#D55E00"}
    lines = re.findall(r'd="(M[^"]*L[^"]*)" fill="none" stroke="#0072B2" ([^/]*)', plots["alphabet"])
    assert ["dash" in style for _, style in lines] == [True, False] and lines[1][0].count("L") >= 2


@pytest.mark.parametrize("corpus", [b"", b">empty\n", b"A\n", b"AB\n"])
def test_report_of_next_to_nothing(corpus):
    page = output("report", stdin=output("run", stdin=corpus)).decode()
    assert page.endswith("</html>\n") and not re.search(r"\b(nan|inf)\b", re.sub('href="[^"]*"', "", page))
