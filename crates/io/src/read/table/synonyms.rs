//! The headings that other programs and everyday habit give to Gusset's columns.
//!
//! A heading is here only if it has one meaning everywhere. `Ix` is not, being the strong axis in
//! some programs and the torsion constant in others. Nor is `Beta`, whose zero differs among them.

use super::Subject;

/// Words that follow a noun to head its id, as in `Node ID`.
pub(super) const ID_SUFFIXES: &str = "id no nr num number name label";
pub(super) const NODE_NOUNS: &str = "node joint point knoten noeud nœud nudo nodo";
pub(super) const ELEMENT_NOUNS: &str = "element elem member frame beam bar stab barre barra";
/// What heads a row's own id in any table.
pub(super) const ROW_IDS: &str = "id no nr number name label index uniquename";

/// Words that name an end of an element: alone, and before or after a noun for a node.
pub(super) const ENDS: [&str; 2] = ["start from begin", "end to"];
/// Those that do so only with such a noun.
pub(super) const END_MARKS: [&str; 2] = ["i 1 a", "j 2 b"];

/// Columns that are for people, or for another program's records.
pub(super) const REMARKS: &str =
    "note notes comment comments remark remarks description guid color colour";

/// One of Gusset's headings, and others for it.
type Synonyms = (&'static str, &'static str);

const NODES: &[Synonyms] = &[
    ("x", "xcoord xcoordinate coordx coordinatex xorr globalx xglobal"),
    ("y", "ycoord ycoordinate coordy coordinatey globaly yglobal"),
    ("z", "zcoord zcoordinate coordz coordinatez globalz zglobal"),
];

const ELEMENTS: &[Synonyms] = &[
    ("node_i", "n1 ni endi iend end1 uniquepti"),
    ("node_j", "n2 nj endj jend end2 uniqueptj"),
    ("nodes", "joints connectivity"),
    ("kind", "type elementtype membertype"),
    ("material", "materialname"),
    ("section", "sectionname crosssection profile analsect analysissection"),
    ("A", "area sectionarea crosssectionarea crosssectionalarea ax"),
    ("I", "inertia momentofinertia secondmomentofarea"),
    ("Iz", "izz i33"),
    ("Iy", "iyy i22"),
    ("J", "it torsconst torsionconstant"),
    ("E", "modulus emodulus emodul youngsmodulus youngmodulus elasticmodulus modulusofelasticity"),
    ("G", "shearmodulus"),
    ("nu", "ν poisson poissonratio poissonsratio"),
    ("b", "width"),
    ("h", "depth"),
    ("d", "diameter"),
];

const SUPPORTS: &[Synonyms] = &[
    ("support", "type supporttype restraint restraints fixity"),
    ("ux", "u1 tx dx fx transx translationx xtranslation fixx"),
    ("uy", "u2 ty dy fy transy translationy ytranslation fixy"),
    ("uz", "u3 tz dz fz transz translationz ztranslation fixz"),
    ("rx", "r1 mx rotx rotationx xrotation phix φx θx"),
    ("ry", "r2 my roty rotationy yrotation phiy φy θy"),
    ("rz", "r3 mz rotz rotationz zrotation phiz φz θz"),
    ("springs.ux", "kx kux kfx"),
    ("springs.uy", "ky kuy kfy"),
    ("springs.uz", "kz kuz kfz"),
    ("springs.rx", "krx kmx"),
    ("springs.ry", "kry kmy"),
    ("springs.rz", "krz kmz"),
];

const LOADS: &[Synonyms] = &[
    ("case", "loadcase lc casename loadcasename loadcaseno caseid loadpat loadpattern lastfall"),
    ("type", "loadtype"),
    ("fx", "f1 px forcex"),
    ("fy", "f2 py forcey"),
    ("fz", "f3 pz forcez"),
    ("mx", "m1 momentx"),
    ("my", "m2 momenty"),
    ("mz", "m3 momentz"),
    ("ux", "u1"),
    ("uy", "u2"),
    ("uz", "u3"),
    ("rx", "r1"),
    ("ry", "r2"),
    ("rz", "r3"),
];

pub(super) fn of(subject: Subject) -> &'static [Synonyms] {
    match subject {
        Subject::Nodes => NODES,
        Subject::Elements => ELEMENTS,
        Subject::Supports => SUPPORTS,
        Subject::Masses => &[("m", "mass")],
        Subject::Loads => LOADS,
    }
}

/// Columns that only repeat what follows from the rest of the model.
pub(super) fn derived(subject: Subject) -> &'static str {
    match subject {
        Subject::Nodes => "specialjt isspecial isautopoint",
        Subject::Elements => "centroidx centroidy centroidz volume",
        Subject::Supports | Subject::Masses | Subject::Loads => "",
    }
}

/// Columns that change nothing so long as they hold one value, and that value.
pub(super) fn conditions(subject: Subject) -> &'static [(&'static str, &'static str)] {
    match subject {
        Subject::Nodes => &[("coordsys", "GLOBAL"), ("coordtype", "Cartesian")],
        Subject::Elements => &[("iscurved", "No")],
        Subject::Supports | Subject::Masses => &[],
        Subject::Loads => &[("coordsys", "GLOBAL")],
    }
}

/// The columns of a node's local coordinates, which the global ones supersede.
pub(super) const LOCAL_COORDINATES: &str = "xorr x y t z coordsys coordtype";
