import re

import pytest

import seamargin as sm
from seamargin.formats.numbers import Notation
from seamargin.formats.table import read_grid, read_table

PLAIN = "name,x,y\nBjørn,1.5,-2000\nB,0.25,3\n"
SAME = [
    *(PLAIN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
    PLAIN.replace("\n", "\r\n"),
    PLAIN.replace("\n", "\r"),
    PLAIN.replace(",", ";").replace(".", ","),
    PLAIN.replace(",", "\t").replace(".", ","),
    PLAIN.replace(",", "   "),
    f"```csv\n{PLAIN}```\n",
    "sep=;\n" + PLAIN.replace(",", ";"),
    'Legs, B; "draft"\n\n,,\n NAME , X [m],Y (m),\n\nBjørn,1.5,"-2,000.0" ,\n# moved, "A\nB,.25,3e0\n,,\n',
    PLAIN + "Total,1.75,-1997\n",
    PLAIN.replace("y\n", "y\n-,m,mm\n"),
    PLAIN.replace("name", "Å\nname").encode().replace("Å".encode(), "Å".encode("cp1252")),
    b"\xef\xbb\xbf" + PLAIN.encode("cp1252"),
    "y;Name;x\n-2.000,0;Bjørn;1,500\n3;B;0,25",
    "name;x;y\n(-);(m);(m)\nBjørn;1,5;\N{MINUS SIGN}2\N{NO-BREAK SPACE}000\nB;0,25;3",
]


def points(tmp_path, content):
    (tmp_path / "t.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    table = read_table(tmp_path / "t.csv", required=["name", "x", "y"], optional=["support"], numeric="xy")
    return [(row.text("name"), row.number("x"), row.number("y")) for row in table.rows], table.notes


@pytest.mark.parametrize("content", SAME)
def test_spellings_of_one_table(tmp_path, content):
    assert points(tmp_path, content)[0] == [("Bjørn", 1.5, -2000), ("B", 0.25, 3)]


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (PLAIN.encode("cp1252"), "line 2 is not UTF-8"),
        (PLAIN.replace("x", "x [mm]"), "not converted: x [mm]"),
        (PLAIN.replace("y", "y,remark"), "not used: 'remark'"),
        (PLAIN + "SUM:,1,2", "totals are not read: line 4"),
        (PLAIN.replace("y\n", "y\n,m,mm\n"), "not converted: m, mm"),
        ("A,1,2\n" + PLAIN, "line 1 is above the header"),
    ],
)
def test_nothing_is_passed_over_silently(tmp_path, content, note):
    (found,) = points(tmp_path, content)[1]
    assert note in found


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("\n,,\n", "the file is empty"),
        (b"PK\x03\x04", "a workbook"),
        (PLAIN + "Deck total,1,2", "line 4: 'Deck total' may be a row of totals"),
        ("name,x,y\nA,m,m\nB,1,2", "line 2: x must be a number"),
        *((PLAIN.encode(page), "line 2 is not UTF-8") for page in ("mac-roman", "cp850")),
        *(
            (PLAIN.replace("Bjørn", name).encode(page), "line 2 is not UTF-8")
            for name, page in (
                ("Палуба", "cp1251"),
                ("Pokład", "cp1250"),
                ("甲板", "gbk"),
                ("デッキ", "cp932"),
                ("갑판", "cp949"),
            )
        ),
        ("name,x,y\n", "line 1: there are no rows"),
        ("Title\nname,x\nA,1", "line 2: the header has no column 'y'"),
        ("name,x,y,X\nA,1,2,3", "line 1: two columns give x"),
        ("name,x,y,suport\nA,1,2,fixed", "did you mean 'support'"),
        ("name,x,y\nA,1,5,2", "line 2: '2' is in a column with no heading"),
        ("name,x,y\nA,1", "line 2: y is empty"),
        ("name,x,y\nA,1,inf", "line 2: y must be a number"),
        ("name,x,y\nA,1,1_0", "line 2: y must be a number"),
        ('name,x,y\n"A,1,2\nB,1,2\n', "line 2: a quote"),
        ("name;x;y\nA;1.234;2", "line 2: x: '1.234' may have a decimal mark or a thousands separator"),
        ('name,x,y\nA,0.5,"1,234"', "line 2: y: '1,234' may have"),
        ("name;x;y\nA;0,5;2\nB;0.5;2", "line 3: '0.5' has a decimal point, but '0,5' on line 2"),
    ],
)
def test_mistake(tmp_path, content, message):
    with pytest.raises(sm.InputError, match=re.escape(message)):
        points(tmp_path, content)


def test_a_matrix_needs_no_header(tmp_path):
    (tmp_path / "m.csv").write_text("Counts, winter\n;4,5;5,5\n0,5;12;3\n1,5;7;1\n")
    grid = read_grid(tmp_path / "m.csv")
    notation = Notation(((line.number, cell) for line in grid.lines for cell in line.cells), grid.delimiter)
    assert [notation.value(cell, "") for cell in grid.lines[-1].cells] == [1.5, 7, 1]


PORTAL = {
    "nodes": "Node;X;Y;Support\nA;0;0;FIXED\nB;0;5\nC;8,5;5\nD;8,5;0;ux uy\n",
    "members": "member,Node I,Node J,section,behaviour\nAB,A,B,leg\nBC,B,C,deck,Elastic\nCD,C,D,leg\n",
    "sections": "name,shape,diameter,thickness,A,I\nleg,Tube,0.4,0.02\ndeck,,,,0.1,0.002\n",
}


def portal(tmp_path, **changes):
    for name, content in (PORTAL | changes).items():
        (tmp_path / f"{name}.csv").write_text(content)
    return {name: str(tmp_path / f"{name}.csv") for name in PORTAL}


def test_a_portal_sways_on_three_hinges(tmp_path):
    paths, sway = portal(tmp_path), 3 * 3e5 * (0.4**3 - 0.36**3) / 6 / 5
    frame = sm.read_frame_tables(
        **paths,
        materials=sm.Material(E=2e8, yield_stress=1),
        groups=[sm.MemberGroup(property_sets="leg", yield_stress=3e5)],
        interaction=sm.Interaction(axial=0),
    )
    frame.add_load("wave", nodal={"B": {"fx": 1}})
    assert frame.collapse().load_factor == pytest.approx(sway)
    study = {
        "analysis": "frame-collapse",
        "import": paths | {"groups": [{"members": ["A*", "CD"], "yield_stress": 3e5}]},
        "materials": {"steel": {"E": 2e8}},
        "interaction": {"axial": 0},
        "loads": {"wave": {"nodal": [{"node": "B", "fx": 1}]}},
    }
    assert sm.run(study).load_factor == pytest.approx(sway)


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("nodes", "B;0", "A;0", "line 3: node 'A' is also on line 2"),
        ("nodes", "FIXED", "fixd", "line 2: support must be one of"),
        ("members", "C,D", "C,E", "line 4: unknown node 'E'"),
        ("members", "C,D", "C,C", "line 4: member 'CD' has zero length"),
        ("members", "deck", "dek", "line 3: unknown section 'dek'; did you mean 'deck'?"),
        ("sections", "0.4,0.02", "0.4", "line 2: shape 'tube' needs thickness"),
        ("sections", "0.4,0.02", "0.4,0.02,1", "line 2: shape 'tube' takes no A"),
    ],
)
def test_mistake_in_a_frame(tmp_path, table, old, new, message):
    paths = portal(tmp_path, **{table: PORTAL[table].replace(old, new)})
    with pytest.raises(sm.InputError, match=re.escape(f"{table}.csv: {message}")):
        sm.read_frame_tables(**paths, materials=sm.Material(E=2e8))


@pytest.mark.parametrize(("z_axis", "inertia"), [("0,1,0", 2), ("1,0,0", 3)])
def test_a_post_in_space_faces_its_z_axis(tmp_path, z_axis, inertia):
    paths = portal(
        tmp_path,
        nodes="name,x,y,z,support\nA,0,0,0,fixed\nB,0,0,6\n",
        members=f"name,node_i,node_j,section,z_axis_x,z_axis_y,z_axis_z\npost,A,B,bar,{z_axis}\n",
        sections="name,A,I,Iy,J\nbar,1,2,3,1\n",
    )
    frame = sm.read_frame_tables(**paths, materials=sm.Material(E=10))
    frame.add_load("push", nodal={"B": {"fx": 1}})
    assert frame.elastic().to_dict()["displacements"]["B"]["ux"] == pytest.approx(6**3 / (30 * inertia))
