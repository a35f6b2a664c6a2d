//! Counts the good digits of a solution, and names the likely cause when they are few.

use crate::diagnostic::wording::shorten;
use crate::numerics::largest;
use crate::system::Structure;
use crate::system::deformation::StiffnessRange;
use crate::{Diagnostic, Direction, ElementRef, Error, keys};

/// With a larger relative error than this, users are warned.
pub(super) const WARN_ABOVE: f64 = 1e-6;
/// With a larger relative error than this, the result is refused.
const REFUSE_ABOVE: f64 = 0.05;
/// Stiffnesses that span less than this are not what lost the digits.
const HARMLESS_CONTRAST: f64 = 1e7;

/// Relative errors, each from a source that the others cannot see.
#[derive(Clone, Copy, Default)]
pub(crate) struct Accuracy {
    /// The largest unbalanced force at a free coordinate, relative to the loads and reactions.
    pub residual: f64,
    /// What storing the displacements as doubles does to the forces of stiff elements.
    pub force_round_off: f64,
    /// What the solver leaves in the displacements.
    pub displacement: f64,
    /// What the round-off in the elements' own stiffness does to the displacements. The residual is
    /// blind to it, as it is worked out with the same stiffness that was solved for.
    pub stiffness: f64,
}

/// A member that is this much stiffer along its axis than across it has a slenderness L/r above 3000.
const HUGE_AREA: f64 = 1e6;

/// Whether it could be made inextensible, and is far stiffer along its axis than across it.
fn has_huge_area(element: ElementRef<'_>) -> bool {
    let (k, directions) = (element.stiffness(), element.local_directions(0));
    let along = |direction| directions.position(direction).map_or(0.0, |row| k[(row, row)]);
    element.kind().own_keys().any(|key| key.name == keys::INEXTENSIBLE.name)
        && along(Direction::Ux) > HUGE_AREA * along(Direction::Uy).max(along(Direction::Uz))
}

struct Cause {
    what: String,
    remedy: &'static str,
}

impl Accuracy {
    /// The estimated relative error of the results.
    pub fn error(self) -> f64 {
        largest([self.residual, self.force_round_off, self.displacement, self.stiffness])
    }

    pub fn or_worse(self, other: Self) -> Self {
        Self {
            residual: largest([self.residual, other.residual]),
            force_round_off: largest([self.force_round_off, other.force_round_off]),
            displacement: largest([self.displacement, other.displacement]),
            stiffness: largest([self.stiffness, other.stiffness]),
        }
    }

    /// Refuses the results, warns of them, or lets them pass.
    pub fn verdict(self, structure: Structure<'_>) -> Result<Option<Diagnostic>, Error> {
        let error = self.error();
        if error <= WARN_ABOVE {
            return Ok(None);
        }
        let Cause { what, remedy } = self.likely_cause(structure);
        let diagnostic = |loss: &str| {
            Diagnostic::new("ill-conditioned", format!("{loss}: {what}")).with_hint(remedy)
        };
        if error > REFUSE_ABOVE {
            let loss = "round-off would leave no good digit in the results";
            return Err(Error::unfinished(diagnostic(loss)));
        }
        let digits = (-error.log10()).floor() as u32;
        let plural = if digits == 1 { "" } else { "s" };
        let loss =
            format!("round-off leaves only about {digits} good digit{plural} in some results");
        Ok(Some(diagnostic(&loss)))
    }

    fn likely_cause(self, Structure { model, deformations, .. }: Structure<'_>) -> Cause {
        let name = |element: ElementRef<'_>| format!("element {}", shorten(element.id()));
        let owner =
            |at: usize| model.segments().nth(at).map_or("a support spring".to_owned(), name);
        if let Some(element) = deformations.first_uncertain.filter(|_| self.stiffness > WARN_ABOVE)
        {
            return Cause {
                what: format!(
                    "the softest stiffness of {}, such as that of a bed, is lost beside its others",
                    name(model.element_at(element))
                ),
                remedy: "use fewer, longer elements, and give a footing its real stiffness",
            };
        }
        let StiffnessRange { softest, stiffest } = deformations.stiffness_range();
        let contrast = stiffest.stiffness / softest.stiffness;
        let (soft, stiff) = (owner(softest.owner), owner(stiffest.owner));
        if contrast < HARMLESS_CONTRAST {
            Cause {
                what: "the structure is very slender, finely divided, or near a mechanism".into(),
                remedy: "brace it, or use fewer, longer members: one member gives exact results along its whole length",
            }
        } else if model.segments().nth(stiffest.owner).is_some_and(has_huge_area) {
            let beside = if softest.owner == stiffest.owner { "it is in bending" } else { &soft };
            Cause {
                what: format!(
                    "{stiff} is {contrast:.0e} times stiffer along its axis than {beside}"
                ),
                remedy: "to neglect its stretching, give it inextensible = true in place of a huge `A`",
            }
        } else if softest.owner == stiffest.owner {
            Cause {
                what: format!("{soft} is {contrast:.0e} times stiffer in one way than in another"),
                remedy: "give it real section properties",
            }
        } else {
            Cause {
                what: format!("{stiff} is {contrast:.0e} times stiffer than {soft}"),
                remedy: "model a rigid part with a `rigid` constraint or an `offset`, and a hinge with a `release`",
            }
        }
    }
}
