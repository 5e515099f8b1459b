//! Emits the code that builds the module's nodes from tree-sitter's, and finds their lists.

use std::collections::BTreeMap;

use super::model::{Content, Count, Enum, Field, Kinds, Model, Struct};
use super::tables;

pub fn impls(model: &Model, fingerprint: u64) -> String {
    let root = &model.structs[&model.root].name;
    let heights = model.heights();
    let structs: String =
        model.structs.values().map(|it| read_struct(model, it, &heights)).collect();
    let enums: String = model.enums.iter().map(|it| read_enum(model, it)).collect();
    let grammar = grammar(model, fingerprint);
    let tokens = tokens(model);
    format!(
        "
#[allow(dead_code, unreachable_code, unused, clippy::all, clippy::pedantic)]
const _: () = {{
    use ::rag_tree_sitter::__private::{{Frame, Kind, List, Read, Reader, Slot, Token}};
    use self::ast::node;
    type Root = ast::{root};
{grammar}{tokens}{structs}{enums}}};
"
    )
}

fn grammar(model: &Model, fingerprint: u64) -> String {
    let tables = tables::constants(model);
    let lists = model.structs.values().flat_map(|Struct { name: owner, fields, .. }| {
        let is_list = |it: &&Field| it.count == Count::Many && !matches!(it.content, Content::Token);
        fields.iter().filter(is_list).map(move |Field { name, number, .. }| {
            format!("                (node::Node::{owner}(it), {number}) => Some(List::new(::rag_core::FieldsHandle::places(&it).{name})),\n")
        })
    });
    let lists: String = lists.collect();
    let root = &model.structs[&model.root].name;
    let fields = &model.field_names;
    format!(
        "    impl ::rag_tree_sitter::Grammar for Root {{
        type Root<'t> = node::{root}<'t>;
        type Node<'t> = node::Node<'t>;
        type Fragment = ast::Fragment;
        type SyntaxError = ast::SyntaxError;
        const FINGERPRINT: u64 = {fingerprint};
        const FIELDS: &'static [&'static str] = &{fields:?};
{tables}        fn syntax_error(missing: Option<&'static str>, fragments: Vec<ast::Fragment>, frame: Frame<Root>) -> ast::SyntaxError {{
            ast::SyntaxError {{ missing, fragments, syntax_errors: frame.errors, span: frame.span }}
        }}
        fn complete_root(&mut self, error: Option<ast::SyntaxError>, length: usize) {{
            self.syntax_errors.extend(error);
            self.span = 0..length;
        }}
        fn id(root: Self::Root<'_>) -> ::rag_core::NodeId<Self::Root<'static>> {{
            ::rag_core::Handle::id(&root)
        }}
        fn widen<'t>(root: Self::Root<'t>) -> Self::Node<'t> {{
            ::core::convert::From::from(root)
        }}
        fn get<'t, L: ::rag_core::Language>(tree: &'t ::rag_core::Tree<L>, id: ::rag_core::NodeId<Self::Root<'static>>) -> Option<Self::Root<'t>> {{
            tree.get(id).ok()
        }}
        fn update<L: ::rag_core::Language>(self, tree: &mut ::rag_core::Tree<L>, id: ::rag_core::NodeId<Self::Root<'static>>) -> bool {{
            tree.update_node(id, self).is_ok()
        }}
        fn narrow<'t>(node: Self::Node<'t>) -> Option<Self::Root<'t>> {{
            ::rag_core::Handle::cast(&node)
        }}
        fn list(node: Self::Node<'_>, field: u16) -> Option<List<Root>> {{
            match (node, field) {{
{lists}                _ => None,
            }}
        }}
    }}
"
    )
}

fn tokens(model: &Model) -> String {
    let all: Vec<String> = model.tokens.iter().map(|name| format!("Self::{name}")).collect();
    let (all, count) = (all.join(", "), all.len());
    let number = if count == 0 { "match self {}" } else { "self as usize" };
    format!(
        "    impl ast::Token {{
        /// All tokens of the grammar.
        pub const ALL: &'static [Self] = &[{all}];

        /// The token as the grammar spells it.
        pub fn text(self) -> &'static str {{
            <Root as ::rag_tree_sitter::Grammar>::KINDS[Token::number(self)].name
        }}
    }}
    impl Token for ast::Token {{
        const ALL: &'static [Self] = Self::ALL;
        fn number(self) -> usize {{ {number} }}
    }}
    impl ::core::fmt::Display for ast::Token {{
        fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {{ f.pad(self.text()) }}
    }}
    impl Read<Root> for ast::Token {{
        fn read(reader: &mut Reader<'_, Root>) -> Self {{ Self::ALL[usize::from(reader.kind())] }}
    }}
"
    )
}

fn read_struct(
    model: &Model,
    Struct { name, fields, .. }: &Struct,
    heights: &BTreeMap<usize, usize>,
) -> String {
    let mut variables = String::new();
    let mut arms = String::new();
    let mut values = String::new();
    for Field { name, number, kinds, count, content } in fields {
        let item = model.type_name(*content);
        let slot = format!("slot{number}");
        let (ty, take) = match (count, content) {
            (Count::Many, _) => (format!("Vec<ast::{item}>"), "push"),
            (_, Content::Token) => (format!("Option<ast::{item}>"), "set"),
            _ => (format!("Option<Box<ast::{item}>>"), "set"),
        };
        let value = match (count, content) {
            (Count::One, _) => {
                let stand_in = stand_in(model, kinds, heights);
                format!("reader.required({slot}, {stand_in}, frame.span.end)")
            }
            _ => slot.clone(),
        };
        variables += &format!("let mut {slot}: {ty} = Default::default();\n            ");
        arms += &format!("{number} => reader.{take}(&mut {slot}), ");
        values += &format!("{name}: {value}, ");
    }
    let body = if fields.is_empty() {
        "let (text, span) = reader.leaf();\n            Self { text, span }".to_owned()
    } else {
        format!(
            "{variables}let mut tokens = Default::default();
            let frame = reader.children(&mut tokens, &mut |reader, field| match field {{ {arms}_ => {{}} }});
            Self {{ {values}tokens, syntax_errors: frame.errors, span: frame.span }}"
        )
    };
    format!(
        "    impl Read<Root> for ast::{name} {{
        fn read(reader: &mut Reader<'_, Root>) -> Self {{
            {body}
        }}
    }}
"
    )
}

/// The kind that is made up for an absent node. It is a lowest one, so that it does not require the
/// same field again, and a named one if that can be.
fn stand_in(model: &Model, kinds: &Kinds, heights: &BTreeMap<usize, usize>) -> usize {
    let rank = |kind: &usize| {
        let has_fields = model.structs.get(kind).is_some_and(|it| !it.fields.is_empty());
        (heights.get(kind).copied().unwrap_or(0), has_fields, !model.kinds[*kind].named)
    };
    kinds.iter().copied().min_by_key(rank).expect("a field has kinds")
}

fn read_enum(model: &Model, Enum { name, members, .. }: &Enum) -> String {
    let variant = |kind: &usize| &model.structs[kind].name;
    let pattern =
        |kind| if Some(kind) == members.last() { "_".to_owned() } else { format!("{kind}") };
    let arms = members.iter().map(|kind| (pattern(kind), kind));
    let arms: String = arms
        .map(|(pattern, kind)| {
            format!("                {pattern} => reader.wrap(Self::{}),\n", variant(kind))
        })
        .collect();
    let inner: String = members
        .iter()
        .map(|kind| {
            format!("Self::{}(it) => ::core::convert::From::from(it.field0()), ", variant(kind))
        })
        .collect();
    format!(
        "    impl Read<Root> for ast::{name} {{
        fn read(reader: &mut Reader<'_, Root>) -> Self {{
            match reader.kind() {{
{arms}            }}
        }}
    }}
    impl<'t> node::{name}<'t> {{
        /// The struct that the variant wraps.
        #[inline]
        pub fn inner(self) -> node::Node<'t> {{ match self {{ {inner}}} }}
    }}
"
    )
}
