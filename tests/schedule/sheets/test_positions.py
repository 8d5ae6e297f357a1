"""A row with several positions reads as the same members written a row a case."""

import pytest

import crackcli
from tests.schedule.sheets.builders import delimited, xlsx
from tests.support import run_cli

DEFAULTS = {"method": "ec2-2004", "concrete": "C30/37", "cover": 30, "exposure": "XC3"}
PLAIN = ["id", "case", "width", "height", "bottom", "top", "moment"]
B1 = ["B1", 300, 600, "3H20", "3H25", -150, 95, "2H20", -135]
B2 = ["B2", 250, 450, "3H16", "2H16", -30, 40, "3H20", -70]


def beams(left, middle, right):
    return [
        PLAIN,
        *(
            row
            for mark, b, h, bottom, top_l, m_l, m, top_r, m_r in (B1, B2)
            for row in (
                [mark, left, b, h, bottom, top_l, m_l],
                [mark, middle, b, h, bottom, None, m],
                [mark, right, b, h, bottom, top_r, m_r],
            )
        ),
    ]


def merged(*ranges):
    """An edit that merges (row, first column, last column, text), or with a last row after the first."""

    def edit(sheet):
        for *corners, text in ranges:
            top, left, bottom, right = (
                corners if len(corners) == 4 else (*corners[:2], corners[0], corners[2])
            )
            sheet.merge_range(top, left, bottom, right, text)

    return edit


def named(*headers):
    return [["Mark", "b", "h", "Bottom", *headers], B1, B2]


SUPPORTS = ("Left support", "Midspan", "Right support")
GROUPS = [None] * 4 + ["Left support", None, "Midspan", "Right support", None]
UNDER = named("Top", "M", "M", "Top", "M")
ACROSS = ((0, 4, 5, "Left support"), (0, 7, 8, "Right support"))
BY_FIELD = [[row[at] for at in (0, 1, 2, 3, 4, 7, 5, 6, 8)] for row in (B1, B2)]
WALL = ["id", "case", "height", "bottom", "top", "cover", "cover_top", "moment"]
# Each layout: its rows, any merged cells, and the same members a row a case.
LAYOUTS = {
    "merged groups": ([GROUPS, *UNDER], ACROSS, beams(*SUPPORTS)),
    "groups typed once": ([GROUPS, *UNDER], (), beams(*SUPPORTS)),
    "ids merged down, and units": (
        [GROUPS, UNDER[0], [None, "mm", "mm", None, None, "kNm", "kNm", None, "kNm"], B1, B2],
        (*ACROSS, *((0, at, 1, at, text) for at, text in enumerate(UNDER[0][:4]))),
        beams(*SUPPORTS),
    ),
    "suffixes": (named("Top L", "M left", "M mid", "Top R", "M right"), (), beams("left", "mid", "right")),
    "prefixes": (
        named("Left top", "Left M (kNm)", "Span moment (kNm)", "Right top bars", "Right M (kNm)"),
        (),
        beams("Left", "Span", "Right"),
    ),
    "run together": (
        named("TopLeft", "Mleft", "M_span", "top_right", "M (right)"),
        (),
        beams("left", "span", "right"),
    ),
    "positions under fields": (
        [
            ["Mark", "b", "h", "Bottom", "Top bars", None, "Moments (kNm)"],
            [None] * 4 + ["L", "R", "L", "M", "R"],
            *BY_FIELD,
        ],
        ((0, 4, 5, "Top bars"), (0, 6, 8, "Moments (kNm)")),
        beams("L", "M", "R"),
    ),
    "named after an @": (
        named("top @ Grid A", "M @ Grid A", "M @ Bay AB", "top @ Grid B", "M @ Grid B (kNm)"),
        (),
        beams("Grid A", "Bay AB", "Grid B"),
    ),
    "lettered supports": (
        named("Top support A", "M support A", "M span", "Top support B", "M support B"),
        (),
        beams("support A", "span", "support B"),
    ),
    **{
        names[1]: (
            [[None] * 4 + [names[0], None, names[1], names[2], None], *UNDER],
            (),
            beams(*names),
        )
        for names in (
            ("左支座", "跨中", "右支座"),
            ("Auflager links", "Feldmitte", "Auflager rechts"),
            ("Appui gauche", "Travée", "Appui droit"),
            ("Apoyo izquierdo", "Vano", "Apoyo derecho"),
            ("Apoio esquerdo", "Meio do vão", "Apoio direito"),
        )
    },
    "three rows of headings": (
        [
            [None] * 3 + ["Support", None, None, "Span"],
            [None] * 3 + ["Top bars", None, None, "Bottom bars"],
            ["Mark", "b", "h", "Count", "Diameter", "M", "Count", "Diameter", "M"],
            ["B1", 300, 600, 3, 25, -150, 3, 20, 95],
        ],
        ((0, 3, 5, "Support"), (0, 6, 8, "Span"), (1, 3, 4, "Top bars"), (1, 6, 7, "Bottom bars")),
        [PLAIN, ["B1", "Support", 300, 600, None, "3H25", -150], ["B1", "Span", 300, 600, "3H20", None, 95]],
    ),
    "one column for both supports, in other units": (
        [
            ["id", "b", "h", "Bars mid", "Bars support", "M left (kNcm)", "M mid (kNm)", "M right (kNm)"],
            ["B1", 300, 600, "3H20", "3H25", -15000, 95, -135],
        ],
        (),
        [
            PLAIN,
            ["B1", "left", 300, 600, None, "3H25", -150],
            ["B1", "mid", 300, 600, "3H20", None, 95],
            ["B1", "right", 300, 600, None, "3H25", -135],
        ],
    ),
    "through, replaced and extra bars": (
        [
            ["id", "b", "h", "Bottom", "Top through", "Top L", "M L", "M mid", "Extra top R", "M R"],
            ["B1", 300, 600, "3H20", "2H16", "3H25", -150, 95, "2H20", -135],
            ["B2", 300, 600, "3H20", "2H16", "-", -40, 95, None, -30],
        ],
        (),
        [
            PLAIN,
            ["B1", "L", 300, 600, "3H20", "3H25", -150],
            ["B1", "mid", 300, 600, "3H20", "2H16", 95],
            ["B1", "R", 300, 600, "3H20", "2H16+2H20", -135],
            *(["B2", case, 300, 600, "3H20", "2H16", m] for case, m in (("L", -40), ("mid", 95), ("R", -30))),
        ],
    ),
    "further cases": (
        [
            ["id", "case", "b", "h", "Top support", "M support", "Bottom span", "M span"],
            ["B1", "SLS1", 300, 600, "3H25", -150, "3H20", 95],
            [None, "SLS2", None, None, None, "-", None, 110],
        ],
        (),
        [
            PLAIN,
            ["B1", "SLS1 @ support", 300, 600, None, "3H25", -150],
            ["B1", "SLS1 @ span", 300, 600, "3H20", None, 95],
            ["B1", "SLS2 @ span", 300, 600, "3H20", None, 110],
        ],
    ),
    "slab": (
        [
            [None, None, "Short span", None, None, None, "Long span"],
            ["ID", "h", "Bottom", "M mid", "Top", "M support", "Bars", "Link", "M"],
            ["S1", 200, "H12-150", 22, "H12-125", -30, "H10-200", 12, 11],
        ],
        ((0, 2, 5, "Short span"), (0, 6, 8, "Long span")),
        [
            ["id", "case", "height", "bottom", "top", "link", "moment"],
            ["S1", "Short span mid", 200, "H12-150", "H12-125", None, 22],
            ["S1", "Short span support", 200, "H12-150", "H12-125", None, -30],
            ["S1", "Long span", 200, "H10-200", None, 12, 11],
        ],
    ),
    "wall": (
        [
            [None, None, "Inside face", None, None, "Outside face"],
            ["id", "Thickness", "Bars", "Cover", "M", "Bars", "Cover", "M"],
            ["W1", 300, "H16-150", 40, 60, "H12-150", 50, 45],
        ],
        ((0, 2, 4, "Inside face"), (0, 5, 7, "Outside face")),
        [
            WALL,
            ["W1", "Inside face", 300, "H16-150", "H12-150", 40, 50, 60],
            ["W1", "Outside face", 300, "H16-150", "H12-150", 40, 50, -45],
        ],
    ),
}


@pytest.fixture
def results(tmp_path):
    def of(rows, ranges=(), sheets=None, suffix=".xlsx", **keywords):
        path = tmp_path / f"job{suffix}"
        content = xlsx({"Beams": rows, **(sheets or {})}, merged(*ranges))
        path.write_bytes(content if suffix == ".xlsx" else delimited(rows).encode())
        return crackcli.check(crackcli.load(path, defaults=DEFAULTS, **keywords))

    return of


def outcome(found):
    return [(r.id, r.case, r.status, r.face, r.crack_width and round(r.crack_width, 9)) for r in found]


def problems(found):
    return [(r.case, p.code, p.place.cell) for r in found for p in r.problems]


def notices(found):
    return [notice.code for notice in found.schedule.notices]


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_equals_a_row_a_case(results, name):
    rows, ranges, plain = LAYOUTS[name]
    expected = outcome(results(plain))
    assert all(status in ("pass", "fail") and width for _, _, status, _, width in expected)
    assert outcome(results(rows, ranges)) == expected
    if not ranges:
        assert outcome(results(rows, suffix=".csv")) == expected


def unsigned(rows):
    return [[abs(cell) if isinstance(cell, int) else cell for cell in row] for row in rows]


UNSIGNED = unsigned([GROUPS, *UNDER])


def test_a_supports_moment_with_no_sign_is_refused_at_its_cell(results):
    assert problems(results(UNSIGNED[:3], ACROSS)) == [
        ("Left support", "unsigned-support", "F3"),
        ("Right support", "unsigned-support", "I3"),
    ]
    one_forgotten = [GROUPS, *UNDER[:2], [*B2[:-1], 70]]
    assert problems(results(one_forgotten, ACROSS)) == [("Right support", "unsigned-support", "I4")]


def test_it_is_said_once_that_they_are_hogging(results):
    expected = outcome(results(beams(*SUPPORTS)))
    assert outcome(results(UNSIGNED, support_moments="hogging")) == expected
    assert outcome(results(UNSIGNED, sheets={"Defaults": [["Support moments", "Hogging"]]})) == expected
    assert outcome(results([["Support moments are hogging."], [], *UNSIGNED], suffix=".csv")) == expected
    assert outcome(results([GROUPS, *UNDER], support_moments="hogging")) == expected
    maps = {"Left support M": "moment (hogging)", "column I": "moment (hogging)"}
    assert outcome(results(UNSIGNED, ACROSS, columns=maps)) == expected


def test_supports_may_sag(results):
    assert outcome(results(UNSIGNED, support_moments="sagging")) == outcome(
        results(unsigned(beams(*SUPPORTS)))
    )
    lifted = results([*UNSIGNED[:2], [*unsigned([B1])[0][:-1], "+35"]], support_moments="hogging")
    assert [r.face for r in lifted] == ["top", "bottom", "bottom"]


def test_a_negative_moment_among_unsigned_ones_warns(results):
    found = results([*UNSIGNED[:3], B2], support_moments="hogging")
    warned = [(r.id, r.case) for r in found if "mixed-signs" in [w.code for w in r.warnings]]
    assert warned == [("B2", "Left support"), ("B2", "Right support")]


def test_the_word_on_supports_must_be_understood_and_of_use(results):
    with pytest.raises(crackcli.CrackcliError, match=r"cell B1.*write hogging or sagging"):
        results(UNSIGNED, sheets={"Defaults": [["support_moments", "yes"]]})
    assert "unused-setting" in notices(results(beams(*SUPPORTS), support_moments="hogging"))
    assert "unused-setting" not in notices(results(UNSIGNED, support_moments="hogging"))


def test_a_position_with_top_bars_alone_is_a_support_whatever_its_name(results):
    rows = [
        ["id", "h", "Bottom", "M inside", "Top outside", "M outside"],
        ["W1", 300, "H20-100", 60, "H10-200", 60],
    ]
    assert ("outside", "unsigned-support", "F2") in problems(results(rows))


@pytest.mark.parametrize(
    ("top", "outside", "is_refused"), [("H10-200", 60, True), ("H10-200", -60, False), ("H20-100", 60, False)]
)
def test_a_walls_moments_need_signs_if_its_faces_differ_and_are_not_named(results, top, outside, is_refused):
    rows = [["id", "h", "Bottom", "Top", "M inside", "M outside"], ["W1", 300, "H20-100", top, 60, outside]]
    assert bool(problems(results(rows))) == is_refused


def test_a_blank_position_is_accounted_for_and_a_dash_says_there_is_none(results):
    pinned, dashed = ([*B1[:-2], cell, cell] for cell in (None, "-"))
    for row, told in ((pinned, ["blank-position"]), (dashed, [])):
        found = results([GROUPS, UNDER[0], row], ACROSS)
        assert ([r.case for r in found], notices(found)) == (["Left support", "Midspan"], told)
    no_middle = results([GROUPS, UNDER[0], [*B2[:6], None, *B2[7:]]], ACROSS)
    assert [[w.code for w in r.warnings] for r in no_middle] == [["blank-position"]] * 2
    no_moment = results([GROUPS, UNDER[0], [*B1[:-1], None]], ACROSS)
    assert problems(no_moment) == [("Right support", "no-load", "I3")]


def test_a_bad_cell_is_named(results):
    found = results([GROUPS, UNDER[0], [*B1[:-2], "2H2O", -135]], ACROSS)
    assert problems(found) == [("Right support", "bad-value", "H3")]


def test_a_moment_with_no_position_beside_others_is_never_lost(results):
    rows = named("Top L", "M left", "M", "Top R", "M right")
    assert {code for _, code, _ in problems(results(rows))} == {"unplaced-column"}
    mapped = results(rows, columns={"M": "moment @ midspan"})
    assert outcome(mapped) == outcome(results(beams("left", "midspan", "right")))


def test_a_map_names_the_rest_of_a_header_or_gives_a_position(results):
    expected = outcome(results(beams("left", "mid", "right")))
    rows = named("Top L", "Mser left", "Mser mid", "Top R", "Mser right")
    assert outcome(results(rows, columns={"Mser": "moment"})) == expected
    targets = ("top @ left", "moment @ left", "moment @ mid", "top @ right", "moment @ right (kNm)")
    headers = ("A1", "X1", "X2", "A3", "X3")
    assert outcome(results(named(*headers), columns=dict(zip(headers, targets, strict=True)))) == expected


def test_the_last_heading_that_is_not_merged_takes_no_more_than_the_others(results):
    rows = [GROUPS, [*UNDER[0], "N", "Cover"], [*B1, 200, 45]]
    plain = [[*PLAIN, "axial", "cover"], *([*row, 200, 45] for row in beams(*SUPPORTS)[1:4])]
    assert outcome(results(rows, suffix=".csv")) == outcome(results(plain))


@pytest.mark.parametrize(
    "rows",
    [
        [[None] * 5 + ["Left support", "Midspan", None, "Right support"], *UNDER],
        [[None] * 4 + ["Grid A", None, "Bay", "Grid B", None], *UNDER],
        [[*named("Top L", "M left", "M mid", "Top R", "M right")[0], "M L"], [*B1, -200]],
        [[*named("Top L", "M left", "M mid", "Top R", "M right")[0], "V left"], [*B1, 200]],
    ],
)
def test_headings_in_doubt_are_errors(results, rows):
    assert {r.status for r in results(rows)} == {"error"}


def test_a_supports_own_width_is_not_the_members(results):
    rows = [
        [*named("Top L", "M left", "M mid", "Top R", "M right")[0], "Support width", "Span"],
        [*B1, 900, 6],
    ]
    found = results(rows)
    assert outcome(found) == outcome(results(beams("left", "mid", "right")[:4]))
    assert notices(found) == ["unknown-columns"] * 2


def test_tables_that_differ_only_in_their_groups_are_two(results):
    header = ["id", "h", "Bars", "M", "Bars", "M"]
    rows = [
        [None, None, "Short span", None, "Long span"],
        header,
        ["S1", 200, "H12-150", 22, "H12-150", 11],
        [],
        [None, None, "Inside", None, "Outside"],
        header,
        ["W1", 300, "H16-150", 60, "H12-150", 45],
    ]
    assert [(r.case, r.face) for r in results(rows)] == [
        ("Short span", "bottom"),
        ("Long span", "bottom"),
        ("Inside", "bottom"),
        ("Outside", "top"),
    ]


def test_long_span_bars_warn_if_they_would_fail_inside_the_short_span_bars(results):
    def long_span(moment, link=None):
        header = [
            "id",
            "h",
            "Bars short span",
            "M short span",
            "Bars long span",
            "Link long span",
            "M long span",
        ]
        found = list(results([header, ["S1", 200, "H16-150", 20, "H12-200", link, moment]]))[1]
        return found.status, [warning.code for warning in found.warnings]

    assert [long_span(moment, link=16)[0] for moment in (15, 22)] == ["pass", "fail"]
    assert [long_span(moment) for moment in (15, 22)] == [("pass", []), ("warn", ["crossing-bars"])]


def test_other_words_for_fields_work_at_positions(results):
    header = ["Beam No.", "Size", "B1", "T1 left", "M left", "M mid", "T1 right", "M right"]
    rows = [header, *([mark, f"{b}x{h}", *rest] for mark, b, h, *rest in (B1, B2))]
    assert outcome(results(rows)) == outcome(results(beams("left", "mid", "right")))
    header = [
        "梁编号",
        "梁宽",
        "梁高",
        "下部钢筋",
        "左支座上部钢筋",
        "左支座弯矩",
        "跨中弯矩",
        "右支座钢筋",
        "右支座弯矩",
    ]
    assert outcome(results([header, B1, B2])) == outcome(results(beams("左支座", "跨中", "右支座")))


@pytest.mark.parametrize(
    ("headers", "units"),
    [
        (["Short span (m)", "Long span (m)"], []),
        (["Short span", "Long span"], ["m", "m"]),
        (["Left span_m", "Right span in m"], []),
        (["Span No.", "Support No."], []),
        (["Support dia", "Span dia"], []),
    ],
)
@pytest.mark.parametrize("moments", [["M"], ["M support", "M span"]])
def test_the_lengths_and_numbers_of_spans_are_not_moments_or_bars(results, headers, units, moments):
    def rows(count):
        below = [[None, "mm", None, None, *["kNm"] * len(moments), *units[:count]]] if units else []
        values = ["S1", 200, "H12-150", "H12-150", *[-30, 20][-len(moments) :], *[4, 6][:count]]
        return [["id", "h", "Bottom", "Top", *moments, *headers[:count]], *below, values]

    found = results(rows(2))
    assert [use.field for use in found.schedule.column_uses][-2:] == [None, None]
    assert [r.case for r in found] == [r.case for r in results(rows(0))]


def test_a_title_over_the_whole_table_is_no_position_and_a_span_has_its_supports(results):
    rows = [[], *unsigned(named("Top L", "M left", "M mid", "Top R", "M right"))]
    titled = results(rows, [(0, 0, 8, "Cantilever")], support_moments="hogging")
    assert outcome(titled) == outcome(results(beams("left", "mid", "right")))
    grouped = results(rows, [(0, 4, 8, "Span 1")], support_moments="hogging")
    assert outcome(grouped) == outcome(results(beams("Span 1 left", "Span 1 mid", "Span 1 right")))


def test_a_column_that_is_left_out_makes_no_position(results):
    rows = [["id", "b", "h", "Bottom", "Top", "M left", "M mid", "V left", "V right"], [*B1[:7], 90, 80]]
    found = results(rows, columns={"V": "ignore"})
    assert ([(r.case, r.status) for r in found], notices(found)) == ([("left", "pass"), ("mid", "pass")], [])


def test_faces_that_are_named_otherwise_or_left_to_the_defaults_need_signs_too(tmp_path):
    path = tmp_path / "walls.csv"
    for header, cells, defaults in (
        ("Near face,Far face", "H20-100,H10-200", {"positive_face": "near"}),
        ("Bottom,Top", ",", {"bottom": "H20-100", "top": "H10-200"}),
    ):
        path.write_text(f"id,h,{header},M inside,M outside\nW1,300,{cells},60,60", encoding="utf-8")
        found = crackcli.check(crackcli.load(path, defaults=DEFAULTS | defaults))
        assert {code for _, code, _ in problems(found)} == {"ambiguous-sign"}


def with_column(header, value, moments=("M left", "M mid", "M right")):
    return [
        ["Mark", "b", "h", "Bottom", "Top", header, *moments],
        ["B1", 300, 600, "3H20", "3H20", value, -100, 88, -151],
    ]


@pytest.mark.parametrize(
    "moments", [("M left", "M mid", "M right"), ("M left", "M permitted @ mid", "M right")]
)
@pytest.mark.parametrize(
    ("header", "name"),
    [("Links", "link"), ("Links dia", "link"), ("Shear links", "link"), ("Cover (links)", "cover")],
)
def test_links_are_stirrups_outside_german_tables(results, header, name, moments):
    maps = {moments[1]: "moment @ mid"}
    expected = outcome(results(with_column(name, 12, moments), columns=maps))
    assert outcome(results(with_column(header, 12, moments), columns={**maps, header: name})) == expected
    assert expected != outcome(results(with_column(f"{name} @ left", 12, moments), columns=maps))


def test_links_is_left_in_a_german_table(results):
    german = ("M links", "M Mitte", "M rechts")
    expected = outcome(results(with_column("Cover @ links", 45, german)))
    assert outcome(results(with_column("Cover links", 45, german))) == expected


@pytest.mark.parametrize(
    ("header", "name", "is_mapped"),
    [
        ("Horizontal force", "axial", True),
        ("End pull", "axial", True),
        ("R", "axial", True),
        ("Depth at start of haunch", "cover", True),
        ("N (horizontal)", "axial", False),
        ("Cover outside", "cover", False),
    ],
)
def test_a_word_of_position_that_may_be_part_of_a_name_is_asked_about(results, header, name, is_mapped):
    rows = with_column(header, 45)
    refused = results(rows, columns={header: name} if is_mapped else {})
    assert {(code, cell) for _, code, cell in problems(refused)} >= {("unplaced-column", "F1")}
    assert {result.status for result in refused} == {"error"}
    for position, plain in (("throughout", name), ("right", f"{name} @ right")):
        settled = results(rows, columns={header: f"{name} @ {position}"})
        assert outcome(settled) == outcome(results(with_column(plain, 45)))


def test_a_mapped_header_keeps_a_position_that_is_plain(results):
    mapped = results(with_column("N right", 45), columns={"N right": "axial (kN)"})
    assert outcome(mapped) == outcome(results(with_column("axial @ right", 45)))
    assert [use.read_as for use in mapped.schedule.column_uses][4:7] == [
        "top",
        "axial @ right",
        "moment @ left",
    ]


def test_a_sum_of_other_names_does_not_let_the_parts_of_a_load_be_checked_apart(results):
    rows = [["ID", "b", "h", "Bottom", "DL (kNm)", "LL (kNm)"], ["B1", 300, 600, "3H20", 115, 100]]
    refused = results(rows, combinations={"SLS": "Dead+0.3*Live"})
    assert {code for _, code, _ in problems(refused)} == {"uncombined-columns"}
    (added,) = results(rows, combinations={"SLS": "DL+0.3*LL"})
    (plain,) = results([["ID", "b", "h", "Bottom", "M"], ["B1", 300, 600, "3H20", 145]])
    assert added.crack_width == pytest.approx(plain.crack_width, rel=1e-12)


def one_row(**cells):
    return [
        ["Mark", "b", "h", *(name.replace("_", " ") for name in cells)],
        ["B1", 300, 600, *cells.values()],
    ]


def widths(found):
    return sorted((r.face, round(r.crack_width, 9)) for r in found)


def row_a_case(*cases, more=()):
    return [[*PLAIN, *more], *(["B1", f"c{at}", 300, 600, *case] for at, case in enumerate(cases))]


@pytest.mark.parametrize("header", ["Top left", "Top cantilever", "Top support A", "Top interior support"])
def test_a_supports_moment_is_checked_too_where_bars_of_one_support_are_not(results, header):
    rows = one_row(Bottom="3H20", Top="2H16", **{header: "4H20"}, M_support=-100, M_mid=90)
    plain = row_a_case(("3H20", "4H20", -100), ("3H20", "2H16", -100), ("3H20", "2H16", 90))
    assert widths(results(rows)) == widths(results(plain))


@pytest.mark.parametrize("headers", [("Top left", "Top right"), ("Top interior support", "Top end support")])
def test_two_supports_make_up_the_whole(results, headers):
    rows = one_row(Bottom="3H20", **dict.fromkeys(headers, "4H20"), M_support=-100, M_mid=90)
    plain = row_a_case(("3H20", "4H20", -100), ("3H20", "4H20", -100), ("3H20", None, 90))
    assert widths(results(rows)) == widths(results(plain))


def test_a_support_beside_a_cantilever_is_a_case(results):
    rows = one_row(Bottom="3H20", Top="3H20", M_support=-100, M_cantilever=-20, M_span=50)
    plain = row_a_case(*(("3H20", "3H20", moment) for moment in (-100, -20, 50)))
    assert widths(results(rows)) == widths(results(plain))


@pytest.mark.parametrize(
    ("first", "last", "link"), [("left", "right", 12), ("start", "end", 0), ("left", "end", 0)]
)
def test_end_is_both_ends_unless_it_is_the_only_word_for_the_right(results, first, last, link):
    moments = {f"M {first}": -140, "M mid": 60, f"M {last}": -60}
    rows = one_row(Bottom="3H20", Top="3H20", **moments, End_stirrups=12, Mid_stirrups=8)
    plain = row_a_case(
        ("3H20", "3H20", -140, link), ("3H20", "3H20", 60, 8), ("3H20", "3H20", -60, 12), more=["link"]
    )
    assert widths(results(rows)) == widths(results(plain))


def test_extra_bars_with_no_position_lie_where_their_face_is_usually_stretched(results):
    rows = one_row(
        Bottom="2H20", Top="2H16", Extra_top="2H20", Extra_bottom="1H25", M_support=-90, M_span=-30
    )
    plain = row_a_case(("2H20", "2H16+2H20", -90), ("2H20+1H25", "2H16", -30))
    assert widths(results(rows)) == widths(results(plain))
    everywhere = row_a_case(("2H20", "2H16+2H20", -90), ("2H20+1H25", "2H16+2H20", -30))
    assert widths(results(rows, columns={"Extra top": "top @ extra"})) == widths(results(everywhere))


def test_end_cover_is_asked_about(results):
    rows = one_row(Bottom="3H20", Top="3H20", Cover=50, End_cover=25, M_support=-125, M_span=60)
    assert {(code, cell) for _, code, cell in problems(results(rows))} == {("unplaced-column", "G1")}


@pytest.mark.parametrize("ways", [("vertical", "horizontal"), ("short span", "long span")])
def test_one_axial_force_does_not_act_in_two_directions_unless_told_to(results, ways):
    rows = one_row(Bottom="3H20", Top="3H20", N=-500, **{f"M {ways[0]}": 90, f"M {ways[1]}": 95})
    assert {(code, cell) for _, code, cell in problems(results(rows))} == {("unplaced-column", "F1")}
    for position, second in ((ways[0], 0), ("throughout", -500)):
        plain = row_a_case(("3H20", "3H20", 90, -500), ("3H20", "3H20", 95, second), more=["axial"])
        assert widths(results(rows, columns={"N": f"axial @ {position}"})) == widths(results(plain))


@pytest.mark.parametrize(
    "moments",
    [
        ("M left", "M mid", "M @ column face"),
        ("M left", "M mid", "M @ Grid A"),
        ("M span 1", "M span 2", "M centre"),
    ],
)
def test_a_position_that_may_be_a_support_needs_a_sign(results, moments):
    def last(moment, **keywords):
        rows = one_row(Bottom="3H20", Top="3H20", **dict(zip(moments, (20, 90, moment), strict=True)))
        return list(results(rows, support_moments="hogging", **keywords))[-1]

    assert [(one.code, one.place.cell) for one in last(100).problems] == [("unsigned-support", "H2")]
    assert (last(-100).face, last("+100").face) == ("top", "bottom")
    assert last(100, columns={"column H": "moment (hogging)"}).face == "top"
    assert last(100, columns={"column H": "moment (sagging)"}).face == "bottom"


def test_a_positions_cover_does_not_give_way_to_the_top_cover_unseen(results):
    rows = one_row(Bottom="3H20", Top="3H20", Cover_top=30, Cover_left=70, M_left=-120, M_mid=90)
    assert {(code, cell) for _, code, cell in problems(results(rows))} == {("unplaced-column", "G1")}
    for name, top in (("cover_top", 70), ("cover", 30)):
        plain = row_a_case(
            ("3H20", "3H20", -120, top, 70 + 30 - top),
            ("3H20", "3H20", 90, 30, 30),
            more=["cover_top", "cover"],
        )
        assert widths(results(rows, columns={"Cover left": f"{name} @ left"})) == widths(results(plain))


def test_a_remembered_sign_does_not_beat_the_workbooks_own_word(tmp_path):
    source, checked = tmp_path / "job.xlsx", tmp_path / "job.checked.xlsx"
    rows = one_row(Bottom="3H20", Top="3H20", M_support=90, M_mid=60)
    for word, code in (("sagging", 0), ("hogging", 2)):
        source.write_bytes(xlsx({"Beams": rows, "Defaults": [*DEFAULTS.items(), ("support_moments", word)]}))
        assert run_cli("check", source, "--support-moments", "sagging").code == 0
        again = run_cli("check", checked, "--no-workbook")
        assert (again.code, "remembers --support-moments sagging;" in again.stderr) == (code, bool(code))
        assert run_cli("check", checked, "--no-workbook", "--support-moments", "hogging").code == 0


def test_match_none_needs_no_export(results):
    rows = one_row(Bottom="3H20", Moment=90, Match="none")
    assert not results(rows).unaccounted
    assert [one.code for one in results(one_row(Bottom="3H20", Moment=90, Match="B7")).unaccounted] == [
        "unused-field"
    ]
