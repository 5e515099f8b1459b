//! The equations of one attribute, in each language that has it.

use crate::runtime::EQUATIONS;
use crate::runtime::linked::{Linked, TableLookup};
use crate::runtime::navigation::climb::Climb;
use crate::schema::declaration::{Declaration, Role};
use crate::unchecked::grid::ColumnKey;

/// The function pointer type of an attribute's equations.
pub trait Signature: Copy + Send + Sync + 'static {}

impl<F: Copy + Send + Sync + 'static> Signature for F {}

/// By edge for an inherited attribute, and by kind for the others.
pub(crate) struct Dispatch<F>(ColumnKey<Option<F>, EQUATIONS>);

const TABLE: usize = 0;
/// The lane for an inherited attribute's value where no ancestor gives one.
const FALLBACK: usize = 1;

/// Takes the equations of one attribute.
pub struct Equations<'a, F: 'static> {
    pub(super) linked: &'a mut Linked,
    declaration: &'static Declaration,
    dispatch: &'static Dispatch<F>,
    /// Of an inherited attribute.
    pub(super) heirs: Option<&'static Climb>,
}

impl<F> Dispatch<F> {
    pub(super) const fn new() -> Self {
        Dispatch(ColumnKey::new(2))
    }
}

impl<F: Signature> Dispatch<F> {
    pub(super) fn link<'a>(
        &'static self,
        linked: &'a mut Linked,
        declaration: &'static Declaration,
    ) -> Equations<'a, F> {
        let places = add_places(linked, declaration);
        linked.equations.admit(&self.0);
        for (lane, len) in [(TABLE, places), (FALLBACK, 1)] {
            linked.equations.open(&self.0, lane, len, || None);
        }
        Equations { linked, declaration, dispatch: self, heirs: None }
    }

    #[inline]
    pub(super) fn at(&self, language: &Linked, kind_or_edge: usize) -> Option<F> {
        *language.equations.get(&self.0, TABLE, kind_or_edge)?
    }

    /// `None` if the attribute is not in the language.
    #[inline]
    pub(super) fn table<'a>(&self, language: &'a Linked) -> Option<&'a [Option<F>]> {
        language.equations.column_at_home(&self.0, TABLE)
    }

    pub(super) fn fallback(&self, language: &Linked) -> Option<F> {
        *language.equations.get(&self.0, FALLBACK, 0)?
    }

    /// Puts one function in the place of each equation.
    #[cfg(feature = "inspect")]
    pub(crate) fn replace_all(&self, language: &mut Linked, by: F) {
        for lane in [TABLE, FALLBACK] {
            for equation in language.equations.column_mut(&self.0, lane) {
                if equation.is_some() {
                    *equation = Some(by);
                }
            }
        }
    }
}

impl<F: Signature> Equations<'_, F> {
    pub fn on(&mut self, kinds_or_edges: &[u16], equation: F) {
        for &place in kinds_or_edges {
            let place = usize::from(place);
            self.linked.equations.column_mut(&self.dispatch.0, TABLE)[place] = Some(equation);
            self.linked.schema.add(self.declaration).has_equation[place] = true;
        }
    }

    /// The equations in these places are those of the scope markers that read one table.
    pub fn read_tables(&mut self, kinds_or_edges: &[u16]) {
        let mut places = vec![false; self.linked.schema.add(self.declaration).has_equation.len()];
        kinds_or_edges.iter().for_each(|&place| places[usize::from(place)] = true);
        let lookup = TableLookup { declaration: self.declaration, heirs: self.heirs, places };
        self.linked.table_lookups.push(lookup);
    }

    /// The children on these edges inherit from where a translation shares them.
    pub fn route(&mut self, edges: &[u16]) {
        self.linked.route(self.declaration, edges);
    }

    pub fn otherwise(&mut self, equation: F) {
        self.linked.equations.column_mut(&self.dispatch.0, FALLBACK)[0] = Some(equation);
    }

    /// For an attribute whose method would call the default itself, but has other equations.
    pub fn default_has_rivals(&mut self, is_by_key: bool) {
        self.linked.overridden.push((self.declaration, is_by_key));
        self.linked.forbid_direct_default(self.declaration);
    }
}

/// Returns the number of kinds or edges that may have an equation.
fn add_places(linked: &mut Linked, declaration: &'static Declaration) -> usize {
    let is_inherited = declaration.role == Role::Inherited;
    let places = if is_inherited { linked.edges } else { linked.schema.grammar.kinds.len() };
    linked.schema.add(declaration).has_equation = vec![false; places];
    places
}
