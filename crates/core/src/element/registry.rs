//! The kinds a model may use.

use super::block::Block;
use crate::{Diagnostic, Element, Error, Kind, LoadType, Value};

/// The entry that [`register!`](crate::register) leaves for the linker.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Registration {
    pub(crate) kind: &'static Kind,
    pub(crate) new_block: fn() -> Box<dyn Block>,
}

impl Registration {
    pub const fn of<E: Element>() -> Self {
        Self { kind: &E::KIND, new_block: || Box::new(Vec::<E>::new()) }
    }
}

inventory::collect!(Registration);

/// Registers an [`Element`] type, so that [`Registry::linked`] finds it.
///
/// Rust does not link a crate that no source names. If the kind lives in a library, the program
/// needs at least `use that_library as _;`.
#[macro_export]
macro_rules! register {
    ($element:ty) => {
        $crate::__inventory::submit! { $crate::Registration::of::<$element>() }
    };
}

/// The kinds a model may use, in order of name.
#[derive(Clone, Debug)]
pub struct Registry {
    pub(crate) entries: Vec<Registration>,
}

/// Element keys that the model itself reads.
pub(crate) const STRUCTURAL_KEYS: &[&str] = &["nodes", "kind", "material", "section"];
/// Load keys that the model itself reads.
pub(crate) const LOAD_KEYS: &[&str] = &["case", "type", "element"];
/// Keys of an element's results that core writes.
const RESULT_KEYS: &[&str] = &["end_forces", "global_end_forces", "extremes", "stations", "x"];

impl Registry {
    /// Every kind registered in the crates that the program links. Two of one name are an error.
    pub fn linked() -> Result<Self, Error> {
        Self::of(inventory::iter::<Registration>.into_iter().copied().collect())
    }

    pub(crate) fn of(mut entries: Vec<Registration>) -> Result<Self, Error> {
        // The linker's order is arbitrary.
        entries.sort_by_key(|entry| entry.kind.name.to_ascii_lowercase());
        let fault = |name: &str, cause: &str| {
            Diagnostic::new("bad-kind", format!("the kind `{name}` {cause}"))
        };
        for (at, Registration { kind, .. }) in entries.iter().enumerate() {
            if at > 0 && entries[at - 1].kind.name.eq_ignore_ascii_case(kind.name) {
                return Err(fault(kind.name, "is registered twice").into());
            }
            if kind.nodes == 0 {
                return Err(fault(kind.name, "has no nodes").into());
            }
            let keys =
                kind.own_keys().map(|key| key.name).filter(|name| STRUCTURAL_KEYS.contains(name));
            let load_keys = kind.loads.iter().flat_map(|load| load.keys).map(|key| key.name);
            let results = kind.results.iter().map(|result| result.name);
            let mut reserved = keys
                .chain(load_keys.filter(|name| LOAD_KEYS.contains(name)))
                .chain(results.filter(|name| RESULT_KEYS.contains(name)));
            if let Some(name) = reserved.next() {
                return Err(
                    fault(kind.name, &format!("declares `{name}`, which is reserved")).into()
                );
            }
        }
        Ok(Self { entries })
    }

    /// The kinds, in order of name.
    pub fn kinds(&self) -> impl ExactSizeIterator<Item = &'static Kind> + Clone {
        self.entries.iter().map(|entry| entry.kind)
    }

    /// The kind called `name`, in any letter case.
    pub fn kind(&self, name: &str) -> Result<&'static Kind, Diagnostic> {
        Ok(self.entries[self.position(&name.into())?].kind)
    }

    /// The types of element load that any kind carries. Kinds may share one, so a name can repeat.
    pub fn load_types(&self) -> impl Iterator<Item = &'static LoadType> + Clone {
        const STANDARD: &[LoadType] = LoadType::STANDARD;
        STANDARD
            .iter()
            .chain([&LoadType::SELF_WEIGHT])
            .chain(self.kinds().flat_map(|kind| kind.loads))
    }

    pub(crate) fn position(&self, name: &Value<'_>) -> Result<usize, Diagnostic> {
        name.keyword("unknown-kind", "kind", self.kinds().map(|kind| kind.name))
    }
}
