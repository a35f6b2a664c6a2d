//! The worked solution: the direct stiffness method in a textbook's order.

mod buckling;
mod forces;
mod geometric;
mod inextensible;
mod json;
mod loads;
mod member;
mod notation;
mod numbering;
mod reactions;
mod state;
mod stiffness;
mod system;

use std::io::{self, Write};

use gusset_core::{Diagnostic, ElementRef, Model, Reduction, Response, Solution};

use crate::document::{self, Block, Document, Section, plain, prose};
use crate::loading::Loading;
use crate::scales::Scales;
use crate::{Error, words};
pub use buckling::explain_buckling;
use member::Member;
pub(crate) use member::{end_name, label, labelled};
use system::{System, Vectors};

/// The most directions, elements and cases that an explanation takes in.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub directions: usize,
    pub elements: usize,
    pub cases: usize,
}

impl Limits {
    pub const PRINTED: Self = Self { directions: 120, elements: 60, cases: 12 };
    const JSON: Self = Self { directions: 1200, elements: 2000, cases: 100 };

    /// Whether a model is small enough to explain whole.
    pub fn admit(self, solution: &Solution<'_>) -> bool {
        self.check(solution.model(), solution.reduction().held().end).is_ok()
    }

    /// Every node counts as at least one of the `directions`.
    fn check(self, model: &Model, directions: usize) -> Result<(), Diagnostic> {
        let (directions, elements) =
            (directions.max(model.nodes().len()), model.segments().count());
        if directions <= self.directions && elements <= self.elements {
            return Ok(());
        }
        let message = format!(
            "the model is too large to explain whole: it has at least {} and {}, and the limits are {} and {}",
            words::count(directions, "direction"),
            words::count(elements, "element"),
            self.directions,
            self.elements,
        );
        let hint = "explain one member with --element ID, or write K with the `matrix` command";
        Err(Diagnostic::new("too-large", message).with_hint(hint))
    }
}

/// The notation of a worked solution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Text for a terminal.
    #[default]
    Text,
    /// Markdown, with formulas between dollar signs.
    Markdown,
    /// A whole LaTeX document.
    Latex,
    /// The unrounded numbers, for programs.
    Json,
}

/// The choices of [`explain`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// The notation.
    pub format: Format,
    /// The id of the one element to explain, in a model of any size.
    pub element: Option<String>,
    /// The one case or combination to explain. The default is every case.
    pub case: Option<String>,
}

impl ExplainOptions {
    fn limits(&self) -> Limits {
        if self.format == Format::Json { Limits::JSON } else { Limits::PRINTED }
    }

    /// Refuses a model that is too large, or too many `loads` on it.
    fn check_counts(&self, solution: &Solution<'_>, loads: usize) -> Result<(), Diagnostic> {
        let limits = self.limits();
        if self.element.is_none() {
            limits.check(solution.model(), solution.reduction().held().end)?;
        }
        if loads <= limits.cases {
            return Ok(());
        }
        let most = limits.cases;
        let message =
            format!("the model has {loads} load cases, and the most to explain is {most}");
        Err(Diagnostic::new("too-large", message).with_hint("choose one with --case"))
    }

    /// Refuses, without solving it, a model that [`explain`] would be sure to find too large.
    pub fn check_size(&self, model: &Model) -> Result<(), Diagnostic> {
        if self.element.is_some() { Ok(()) } else { self.limits().check(model, 0) }
    }
}

/// The refusal to show steps from which the results would not follow.
fn cannot_explain(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new("cannot-explain", message.into())
}

/// Writes the worked solution. A model that is too large to read is refused, with the code
/// `too-large`. So are results that the steps would not give, with the code `cannot-explain`: those
/// of a spectrum, and of second order unless members that bend are
/// [one element each](gusset_core::Analysis::divisions).
pub fn explain(
    solution: &Solution<'_>,
    options: &ExplainOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let element = options.element.as_ref().map(|id| solution.model().element(id)).transpose()?;
    let responses = match &options.case {
        Some(name) => vec![solution.case(name)?],
        None if solution.is_superposed() => solution.cases().collect(),
        None => solution.responses().collect(),
    };
    options.check_counts(solution, responses.len())?;
    let with_system =
        element.is_none() || (options.format == Format::Json && options.limits().admit(solution));
    Explanation::new(solution, &responses, element, with_system)?.write(options.format, out)
}

/// The worked solution of a whole model under some responses.
pub(crate) fn document<'s>(
    solution: &'s Solution<'s>,
    responses: &[Response<'s>],
) -> Result<Document, Diagnostic> {
    Ok(Explanation::new(solution, responses, None, true)?.document())
}

/// One working for all the responses if they share their matrices, and otherwise one for each.
struct Explanation<'s> {
    workings: Vec<Working<'s>>,
}

impl<'s> Explanation<'s> {
    fn new(
        solution: &'s Solution<'s>,
        responses: &[Response<'s>],
        only: Option<ElementRef<'s>>,
        with_system: bool,
    ) -> Result<Self, Diagnostic> {
        if responses.iter().any(|response| response.is_peak()) {
            let message = "the peaks of a spectrum are combined from modes, and solve no one set of equations";
            return Err(
                cannot_explain(message).with_hint("name a case or a combination with --case")
            );
        }
        if solution.is_superposed() || responses.is_empty() {
            let members = Working::members_of(solution, only, with_system);
            let system = with_system.then(|| System::new(solution, &members, None));
            let working = Working::from_parts(solution, responses, only, members, system);
            return Ok(Self { workings: vec![working] });
        }
        let is_second_order = solution.is_second_order();
        if is_second_order {
            geometric::check(solution.model(), solution.divisions())?;
        }
        let of_state = |response: &Response<'s>| {
            Working::of_state(*response, only, with_system, is_second_order)
        };
        Ok(Self { workings: responses.iter().map(of_state).collect::<Result<_, _>>()? })
    }

    fn document(&self) -> Document {
        let Some(first) = self.workings.first() else {
            return Document { title: String::new(), sections: Vec::new() };
        };
        let mut sections = vec![first.opening_steps()];
        for (position, working) in self.workings.iter().enumerate() {
            let own = working.later_steps().into_iter();
            if working.has_own_matrices() {
                sections.extend(own.map(|section| Section { response: Some(position), ..section }));
            } else {
                sections.extend(own);
            }
        }
        Document { title: words::title(first.model, "Worked solution"), sections }
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        match format {
            Format::Text => document::plain::write(&self.document(), out)?,
            Format::Markdown => document::markdown::write(&self.document(), out)?,
            Format::Latex => document::latex::write(&self.document(), out)?,
            Format::Json => {
                serde_json::to_writer(&mut *out, &self.json()).map_err(io::Error::from)?;
                writeln!(out)?;
            }
        }
        Ok(())
    }
}

/// One case or combination.
struct Case<'s> {
    response: Response<'s>,
    loading: Loading<'s>,
    scales: Scales,
    /// Without round-off. Absent when only one member is explained.
    vectors: Option<Vectors>,
}

impl Case<'_> {
    /// A heading, followed by the name of the case if it has one.
    fn about(&self, subject: &str) -> String {
        self.loading.caption.as_ref().map_or(subject.into(), |name| format!("{subject}, {name}"))
    }

    fn topic(&self) -> Option<Block> {
        self.loading.caption.as_deref().map(words::capitalised).map(Block::Topic)
    }
}

/// Everything that the steps draw on.
struct Working<'s> {
    model: &'s Model,
    reduction: &'s Reduction,
    members: Vec<Member<'s>>,
    /// The position of the one element to show, if only one.
    only: Option<usize>,
    /// Absent when only one member is explained.
    system: Option<System<'s>>,
    cases: Vec<Case<'s>>,
    is_second_order: bool,
    /// The buckling modes of its one case, if they are to be explained.
    roots: Option<Vec<buckling::Root>>,
}

impl<'s> Working<'s> {
    fn members_of(
        solution: &'s Solution<'s>,
        only: Option<ElementRef<'s>>,
        with_system: bool,
    ) -> Vec<Member<'s>> {
        let of_segment = |segment| Member::new(segment, solution.reduction());
        match only.filter(|_| !with_system) {
            Some(element) => element.segments().map(of_segment).collect(),
            None => solution.model().segments().map(of_segment).collect(),
        }
    }

    fn from_parts(
        solution: &'s Solution<'s>,
        responses: &[Response<'s>],
        only: Option<ElementRef<'s>>,
        members: Vec<Member<'s>>,
        system: Option<System<'s>>,
    ) -> Self {
        let (model, reduction) = (solution.model(), solution.reduction());
        let cases = responses.iter().map(|&response| {
            let scales = Scales::of(&[response]);
            let vectors = system.as_ref().map(|system| Vectors::new(response, &members, system));
            let vectors = vectors.map(|vectors| vectors.cleaned(reduction, &scales));
            Case { response, loading: Loading::of(response), scales, vectors }
        });
        let (cases, only) = (cases.collect(), only.map(ElementRef::index));
        let is_second_order = solution.is_second_order();
        Self { model, reduction, members, only, system, cases, is_second_order, roots: None }
    }

    /// Whether its steps after the third hold for its one case alone.
    fn has_own_matrices(&self) -> bool {
        self.is_second_order || self.model.has_one_way_parts() || self.roots.is_some()
    }

    fn shown(&self) -> impl Iterator<Item = &Member<'s>> {
        self.members.iter().filter(|m| self.only.is_none_or(|only| only == m.element.index()))
    }

    /// The elements that are shown, with the segments of each divided member as one.
    fn whole_members(&self) -> impl Iterator<Item = ElementRef<'s>> {
        let firsts = self.shown().filter(|member| member.element.extent().start == 0.0);
        firsts.map(|member| self.model.element_at(member.element.index()))
    }

    /// A step: its opening, then its working for each case. A step with no working is left out.
    fn step(
        &self,
        title: &str,
        opening: &'static str,
        working: impl Fn(&Case<'s>) -> Vec<Block>,
    ) -> Vec<Section> {
        let opening =
            Section { response: None, blocks: vec![Block::Step(title.into()), prose(opening)] };
        let cases = self.cases.iter().enumerate();
        let cases = cases.map(|(at, case)| Section { response: Some(at), blocks: working(case) });
        let sections: Vec<Section> = [opening].into_iter().chain(cases).collect();
        if sections[1..].iter().all(|section| section.blocks.is_empty()) {
            Vec::new()
        } else {
            sections
        }
    }

    /// Steps 1 to 3, which no load changes.
    fn opening_steps(&self) -> Section {
        let units = match self.model.units() {
            Some(units) => {
                format!(
                    "Units: force [{}], length [{}], rotation [rad].",
                    units.force(),
                    units.length()
                )
            }
            None => {
                "Forces and lengths are in the model's own units, and rotations in radians.".into()
            }
        };
        let opening = format!(
            "{units} Moments and rotations follow the right hand, so in the plane anticlockwise is \
             positive."
        );
        let mut blocks = vec![Block::Paragraph(plain(opening))];
        blocks.extend(
            [self.numbering(), self.member_table(), self.member_matrices()].into_iter().flatten(),
        );
        Section { response: None, blocks }
    }

    fn later_steps(&self) -> Vec<Section> {
        let states = self.cases.iter().map(|case| self.state_steps(case));
        let states = states.filter(|blocks| !blocks.is_empty());
        let mut sections: Vec<Section> =
            states.map(|blocks| Section { response: None, blocks }).collect();
        sections.extend(self.step(
            "4. Loads",
            "$Q_f$ holds the local forces on a loaded member whose ends are held still. $P_f$ is \
             their sum at each code number, with those of any spring whose foot moves, and $P$ \
             holds the loads on the joints.",
            |case| self.loads(case),
        ));
        let whole =
            |case: &Case<'s>, step: fn(&Self, &System<'s>, &Case<'s>, &Vectors) -> Vec<Block>| {
                let parts = self.system.as_ref().zip(case.vectors.as_ref());
                parts.map_or_else(Vec::new, |(system, vectors)| step(self, system, case, vectors))
            };
        let matrix = self.system.iter().map(|system| self.structure_matrix(system));
        sections.extend(matrix.map(|blocks| Section { response: None, blocks }));
        if let Some(system @ System { geometric: Some(geometric), .. }) = &self.system
            && self.is_second_order
        {
            sections
                .push(Section { response: None, blocks: self.tangent_matrix(system, geometric) });
        }
        sections.extend(self.step(
            "6. The equations and their solution",
            "The free rows give $P − P_f = K₁₁d + K₁₂d_r$, where $d$ holds the free displacements \
             and $d_r$ the restrained ones.",
            |case| whole(case, Self::equations),
        ));
        sections.extend(self.step(
            "7. Member end forces",
            if self.is_second_order {
                "A member's global end displacements $v$ give its local ones $u$, and those give the \
                 local forces on its ends, $Q = (k + k_G)u + Q_f$, in its undeformed axes. $F$ holds \
                 the same forces in global axes, at the nodes. (T) is tension and (C) compression, at \
                 mid-length."
            } else {
            "A member's global end displacements $v$ give its local ones $u$, and those give the \
             local forces on its ends, $Q = ku + Q_f$. $F$ holds the same forces in global axes, at \
             the nodes. So $v$ and $F$ are in each row's global direction, and the rest in its \
             local one. (T) is tension and (C) compression, at mid-length."
            },
            |case| self.end_forces(case),
        ));
        sections.extend(self.step(
            "8. Reactions and equilibrium",
            "The restrained rows give the reactions, $R = K₂₁d + K₂₂d_r + P_f − P$.",
            |case| whole(case, Self::reactions),
        ));
        let (title, signs) = self.signs();
        sections.extend(self.step(title, signs, |case| self.diagrams(case)));
        let of_buckling = self.roots.iter().map(|roots| self.buckling_steps(roots));
        sections.extend(of_buckling.map(|blocks| Section { response: None, blocks }));
        sections
    }
}
