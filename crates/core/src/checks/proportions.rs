//! Lengths and sections that are in different units, as the members' proportions show.

use super::magnitudes::{bare, first_element};
use super::{at_element, bends};
use crate::diagnostic::wording::{rounded, shorten};
use crate::input::plausibility::is_known_modulus;
use crate::{Body, Diagnostic, ElementRef, Model};

/// A slip in the coordinates shows in all members alike, so this many of them are enough to judge by.
const SAMPLE: usize = 64;
/// A section is at least this many radii of gyration deep.
const DEPTH: f64 = 2.0;
/// Feet taken as inches shorten a span only twelvefold, to under about two depths: this many radii.
const SHORTEST_IN_INCHES: f64 = 5.0;
/// Steel's modulus in ksi and in psi, which shows that a model without units is in inches.
const STEEL_IN_INCHES: [std::ops::Range<f64>; 2] = [28e3..30.1e3, 28e6..29.9e6];
/// Length over thickness: that of a 30 m rod of 10 mm, and of a 200 m wire of 10 mm.
const SLENDEREST_BEAM: f64 = 3e3;
const SLENDEREST_BAR: f64 = 2e4;
/// I/A² is 0.08 for a solid bar and up to 5 for a rolled beam. Below this, it is a sheet 140 times as
/// wide as it is thick.
const FLATTEST: f64 = 6e-4;
/// Above this, which is a thin plate girder's, I is exaggerated to make the member rigid.
const DEEPEST: f64 = 15.0;
/// An area is exaggerated on purpose, to stop a member stretching, unless the member is this many
/// times √A long. Its I must then also make it this many times ⁴√I long, which few beams are.
const LENGTH_BY_AREA: f64 = 20.0;
const LENGTH_BY_INERTIA: f64 = 200.0;

/// Without units, an exercise may have any numbers, such as E = A = I = 1.
fn is_real(element: ElementRef<'_>, model: &Model) -> bool {
    model.units().is_some() || element.properties().optional("E").is_some_and(is_known_modulus)
}

/// The sizes of a straight member.
struct Member<'m> {
    element: ElementRef<'m>,
    length: f64,
    area: Option<f64>,
    /// The larger second moment, if it bends.
    inertia: Option<f64>,
    deforms_in_shear: bool,
}

impl<'m> Member<'m> {
    fn of(element: ElementRef<'m>) -> Option<Self> {
        let Body::Line(line) = element.body() else { return None };
        let section = element.properties().section().ok()?;
        let inertia = section.inertia.into_iter().flatten().reduce(f64::max);
        let (area, inertia) = (section.area, inertia.filter(|_| bends(element)));
        let deforms_in_shear = section.shear_area != [None; 2];
        // A member that is given by its rigidities has no size to judge by.
        let has_size = if bends(element) { inertia.is_some() } else { area.is_some() };
        has_size.then_some(Self { element, length: line.length, area, inertia, deforms_in_shear })
    }

    /// The larger of √A and ⁴√I, each of which is about the side of a solid bar.
    fn thickness(&self) -> f64 {
        self.area.unwrap_or(0.0).sqrt().max(self.inertia.unwrap_or(0.0).powf(0.25))
    }

    fn is_too_slender(&self) -> bool {
        let most = if self.inertia.is_some() { SLENDEREST_BEAM } else { SLENDEREST_BAR };
        self.length > most * self.thickness()
    }

    /// Whether the whole model is about as small as this member's section.
    fn dwarfs(&self, model: &Model) -> bool {
        let is_in_inches = match (model.units(), self.element.properties().optional("E")) {
            (Some(units), _) => units.length() == "in",
            (None, modulus) => modulus.is_some_and(|modulus| {
                STEEL_IN_INCHES.iter().any(|steel| steel.contains(&modulus))
            }),
        };
        let radii = if is_in_inches { SHORTEST_IN_INCHES } else { DEPTH };
        let least = match (self.area, self.inertia) {
            (Some(area), Some(inertia)) => radii * (inertia / area).min(DEEPEST * area).sqrt(),
            _ => self.thickness(),
        };
        // A member that is meant to be stocky may be as long as it is deep, but not much shorter.
        model.size < if self.deforms_in_shear { least / radii } else { least }
    }
}

/// Coordinates in metres in a model in millimetres, or the other way round.
pub(super) fn lengths_in_another_unit(model: &Model) -> Option<Diagnostic> {
    let count = model.elements().len();
    let sample = (0..count).step_by(count.div_ceil(SAMPLE).max(1)).map(|at| model.element_at(at));
    let members: Vec<Member<'_>> =
        sample.filter(|element| is_real(*element, model)).filter_map(Member::of).collect();
    let slender: Vec<&Member<'_>> = members.iter().filter(|m| m.is_too_slender()).collect();
    let unit = model.units().map_or(String::new(), |units| format!(" {}", units.length()));
    let (member, message, otherwise) = if 2 * slender.len() > members.len() {
        let member = slender[0];
        let message = format!(
            "element {} is {}{unit} long, which is {} times its thickness",
            shorten(member.element.id()),
            rounded(member.length),
            rounded(member.length / member.thickness())
        );
        (member, message, "")
    } else if members.iter().all(|member| member.dwarfs(model)) {
        let member = members.first()?;
        let message = format!(
            "the whole model is {}{unit} across, which is tiny beside the section of element {}",
            rounded(model.size),
            shorten(member.element.id())
        );
        let stocky = "; a member that is so short needs a shear area `Asy`";
        (
            member,
            message,
            if member.inertia.is_some() && !member.deforms_in_shear { stocky } else { "" },
        )
    } else {
        return None;
    };
    let hint = match model.units() {
        Some(units) => format!(
            "bare coordinates and sections both take the unit `{}`; write any others with their own, like \"{}\"{otherwise}",
            units.length(),
            match units.length() {
                "in" => "20 ft",
                "ft" => "240 in",
                "m" => "4000 mm",
                _ => "6 m",
            }
        ),
        None => format!("give coordinates and sections in the same unit of length{otherwise}"),
    };
    Some(at_element(Diagnostic::new("implausible-value", message).with_hint(hint), member.element))
}

/// I = 8356 from a table in cm⁴, beside A = 5380 in mm².
pub(super) fn inertia_in_another_unit(model: &Model) -> Option<Diagnostic> {
    first_element(model, |element| {
        let properties = Some(element).filter(|element| bends(*element))?.properties();
        let (name, inertia) = bare(properties, "Iz")?;
        let area = properties.giving("A")?.1.number()?;
        if inertia > FLATTEST * area * area || !is_real(element, model) {
            return None;
        }
        let member = Member::of(element)?;
        if member.length < LENGTH_BY_AREA * area.sqrt()
            || member.length < LENGTH_BY_INERTIA * member.inertia?.powf(0.25)
        {
            return None;
        }
        let (inertia, area) = (rounded(inertia), rounded(area));
        let message =
            format!("`{name}` is {inertia} and `A` is {area}, which only a thin sheet would have");
        let hint = match model.units() {
            Some(units) => format!(
                "a bare `{name}` is in {}^4; write it with its unit, like \"8356 cm^4\" or \"83.6e6 mm^4\"",
                units.length()
            ),
            None => {
                "give both in the unit of the coordinates; for a sheet, give a `shape`".to_owned()
            }
        };
        Some(Diagnostic::new("implausible-value", message).with_hint(hint))
    })
}
