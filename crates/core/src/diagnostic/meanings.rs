//! The words that books and other programs use, and what stands for them here.

/// The names that mean the same as `word`, which is in lower case and has no spaces or underscores.
/// The first that is known where it was written is the one meant.
pub(super) fn synonyms(word: &str) -> &'static [&'static str] {
    match word {
        // A direction, named by the force that acts in it or by its spring.
        "fx" | "kx" | "u1" | "tx" => &["ux"],
        "fy" | "ky" | "u2" | "ty" => &["uy"],
        "fz" | "kz" | "u3" | "tz" => &["uz"],
        "mx" | "krx" | "r1" | "rotx" => &["rx"],
        "my" | "kry" | "r2" | "roty" => &["ry"],
        "mz" | "krz" | "r3" | "rotz" => &["rz"],
        "px" | "qx" | "wx" => &["fx"],
        "py" | "qy" | "wy" => &["fy"],
        "pz" | "qz" | "wz" => &["fz"],
        "area" | "ax" => &["A"],
        "modulus" | "young" | "youngs" | "youngsmodulus" | "elasticmodulus" | "emod" => &["E"],
        "shearmodulus" => &["G"],
        "poisson" | "poissons" | "poissonratio" | "poissonsratio" | "ν" => &["nu"],
        "rho" | "ρ" | "massdensity" => &["density"],
        "gamma" | "γ" | "specificweight" | "weightdensity" => &["unit_weight"],
        "ae" => &["EA"],
        "eizz" => &["EIz"],
        "eiyy" => &["EIy"],
        "git" | "jg" => &["GJ"],
        "axiallyrigid" | "rigidaxial" | "inextensional" => &["inextensible"],
        "tensiononly" | "compressiononly" | "oneway" => &["acts", "one_way"],
        "pdelta" => &["second_order"],
        "mass" => &["m", "masses", "added_mass"],
        "spectrum" | "spectrums" => &["spectra"],
        "inertia" | "momentofinertia" => &["I"],
        "izz" => &["Iz"],
        "izy" | "ixy" => &["Iyz"],
        "iyy" => &["Iy"],
        "i33" | "imajor" => &["I_strong"],
        "i22" | "iminor" => &["I_weak"],
        "it" | "torsion" | "torsionconstant" => &["J"],
        "width" => &["b"],
        "height" | "depth" => &["h"],
        "diameter" | "dia" | "od" => &["d"],
        "stiffness" => &["k"],
        "type" => &["kind"],
        "kind" => &["type"],
        "joint" | "joints" | "points" => &["nodes", "node"],
        "member" | "members" | "bars" => &["elements", "element"],
        "restraints" | "bcs" | "boundaryconditions" => &["supports"],
        "combos" | "loadcombinations" => &["combinations"],
        "loadcase" | "lc" => &["case"],
        "position" | "pos" | "distance" => &["at"],
        "start" => &["from"],
        "end" => &["to"],
        "udl" | "uniform" | "line" | "linear" | "trapezoidal" | "triangular" => &["distributed"],
        "concentrated" => &["point"],
        "temperature" | "temp" | "deltat" => &["thermal", "dT"],
        "bar" | "rod" => &["truss"],
        "encastre" | "builtin" => &["fixed"],
        "rect" | "rectangular" => &["rectangle"],
        "round" | "circular" => &["circle"],
        _ => &[],
    }
}

/// What to write in place of a word that no single name stands for. `folded` is the `written` word
/// as [`synonyms`] takes it, and `knows` says which names are known where it was written.
pub(super) fn advice(
    written: &str,
    folded: &str,
    knows: impl Fn(&str) -> bool,
) -> Option<&'static str> {
    let is_section = knows("Iy");
    // Here the letter case is the meaning: these are not `I`, `J`, `t` and `G`.
    match written {
        "i" | "j" if is_section && knows("nodes") => {
            return Some(
                "the ends are given as nodes = [i, j], and the section's values as `I` and `J`",
            );
        }
        "T" if is_section => return Some("a change of temperature is a load of type \"thermal\""),
        "g" if knows("G") => {
            return Some(
                "the shear modulus is `G`; the acceleration `g` is a key at the top of the model",
            );
        }
        _ => {}
    }
    Some(match folded {
        "ei" | "eiz" | "eiy" | "ea" | "ae" | "gj" if knows("E") && !is_section => {
            "a rigidity belongs to a section or an element, not to a material"
        }
        "ga" | "gas" if is_section || knows("E") => {
            "give the shear modulus `G` and the shear area `Asy` separately"
        }
        "ix" | "ixx" if is_section => {
            "tables differ on this name; write `I_strong` for bending about the strong axis, or `J` for twisting"
        }
        "r" | "radius" if is_section => "give the diameter `d`, which is twice the radius",
        "l" | "length" if is_section => "an element's length follows from its nodes",
        "w" | "q" | "p" | "f" | "value" | "magnitude" if knows("fy") => {
            "give a load by its components, such as fy = -12, with their signs"
        }
        "m" | "moment" | "torque" | "couple" if knows("mz") => {
            "give a couple as `mx`, `my` or `mz`; in the plane it is `mz`, anticlockwise"
        }
        _ if knows("roller") && (folded.contains("roll") && folded.contains(['x', 'y', 'z'])) => {
            "list the directions that it holds: [\"uy\"] rolls along x, and [\"ux\"] rolls along y"
        }
        _ if knows("nodes") && knows("elements") => return None,
        _ => return misplaced_top_level_key(written),
    })
}

/// In TOML, a key below a `[heading]` belongs to that table.
pub(super) fn misplaced_top_level_key(written: &str) -> Option<&'static str> {
    let is_top_level = matches!(
        written,
        "hinges"
            | "join"
            | "cell"
            | "up"
            | "units"
            | "display"
            | "envelopes"
            | "title"
            | "defaults"
            | "assign"
            | "second_order"
            | "mass_from"
    );
    is_top_level
        .then_some("this is a key of the model itself; in TOML, move it above the first [heading]")
}
