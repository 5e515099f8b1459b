//! Emits the code that builds the module's nodes from tree-sitter's, and finds their lists.

use std::collections::BTreeMap;

use super::model::{Content, Count, Enum, Field, Model, Struct};

pub fn impls(model: &Model, fingerprint: u64) -> String {
    let root = &model.structs[&model.root].name;
    let structs: String =
        model.structs.iter().map(|(&kind, it)| read_struct(model, kind, it)).collect();
    let heights = model.heights();
    let enums: String = model.enums.iter().map(|it| read_enum(model, it, &heights)).collect();
    let (grammar, tokens) = (grammar(model, fingerprint), tokens(model));
    format!(
        "
#[allow(dead_code, unreachable_code, unused, clippy::all, clippy::pedantic)]
const _: () = {{
    use ::rag_tree_sitter::__private::{{Frame, Kind, List, Read, Reader, Token}};
    use self::ast::node;
    type Root = ast::{root};
{grammar}{tokens}{structs}{enums}}};
"
    )
}

fn grammar(model: &Model, fingerprint: u64) -> String {
    let kinds = model.kinds.iter().enumerate().map(|(kind, symbol)| {
        let fields = model.structs.get(&kind).into_iter().flat_map(|it| &it.fields);
        let numbers: Vec<usize> = fields.map(|field| field.number).collect();
        let (name, is_named) = (&symbol.name, symbol.named);
        format!(
            "            Kind {{ name: {name:?}, is_named: {is_named}, fields: &{numbers:?} }},\n"
        )
    });
    let lists = model.structs.values().flat_map(|Struct { name: owner, fields, .. }| {
        let is_list = |it: &&Field| it.count == Count::Many && !matches!(it.content, Content::Token(_));
        fields.iter().filter(is_list).map(move |Field { name, number, .. }| {
            format!("                (node::Node::{owner}(it), {number}) => Some(List::new(::rag_core::FieldsHandle::places(&it).{name})),\n")
        })
    });
    let wrappers = model
        .enums
        .iter()
        .map(|it| format!("                node::Node::{}(it) => it.inner(),\n", it.name));
    let (kinds, lists, wrappers): (String, String, String) =
        (kinds.collect(), lists.collect(), wrappers.collect());
    let (root, fields) = (&model.structs[&model.root].name, &model.field_names);
    format!(
        "    impl ::rag_tree_sitter::Grammar for Root {{
        type Root<'t> = node::{root}<'t>;
        type Node<'t> = node::Node<'t>;
        type Fragment = ast::Fragment;
        type SyntaxError = ast::SyntaxError;
        const FINGERPRINT: u64 = {fingerprint};
        const FIELDS: &'static [&'static str] = &{fields:?};
        const KINDS: &'static [Kind] = &[
{kinds}        ];
        fn syntax_error(missing: Option<&'static str>, fragments: Vec<ast::Fragment>, frame: Frame<Root>) -> ast::SyntaxError {{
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
            root.into()
        }}
        fn unwrap<'t>(node: Self::Node<'t>) -> Self::Node<'t> {{
            match node {{
{wrappers}                _ => node,
            }}
        }}
        fn list<L: ::rag_core::Language>(node: Self::Node<'_>, field: u16) -> Option<List<Root, L>> {{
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
        fn admits(kind: u16) -> bool {{ usize::from(kind) < Self::ALL.len() }}
        fn read(reader: &mut Reader<'_, Root>) -> Self {{ Self::ALL[usize::from(reader.kind())] }}
    }}
"
    )
}

fn read_struct(model: &Model, kind: usize, Struct { name, fields, .. }: &Struct) -> String {
    let (mut variables, mut arms, mut values) = (String::new(), String::new(), String::new());
    for Field { name, number, count, content } in fields {
        let (item, slot) = (model.type_name(*content), format!("slot{number}"));
        let (ty, take) = match (count, content) {
            (Count::Many, _) => (format!("Vec<ast::{item}>"), "push"),
            (_, Content::Token(_)) => (format!("Option<ast::{item}>"), "set"),
            _ => (format!("Option<Box<ast::{item}>>"), "set"),
        };
        let value = match (count, content) {
            (Count::One, Content::Token(any)) => {
                format!("{slot}.unwrap_or(ast::Token::{})", model.tokens[*any])
            }
            (Count::One, _) => format!("reader.required({slot}, frame.span.end)"),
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
            let frame = reader.children(&mut tokens, &mut |reader, field| match field {{ {arms}_ => false }});
            Self {{ {values}tokens, syntax_errors: frame.errors, span: frame.span }}"
        )
    };
    format!(
        "    impl Read<Root> for ast::{name} {{
        fn admits(kind: u16) -> bool {{ kind == {kind} }}
        fn read(reader: &mut Reader<'_, Root>) -> Self {{
            {body}
        }}
    }}
"
    )
}

fn read_enum(
    model: &Model,
    Enum { name, members, .. }: &Enum,
    heights: &BTreeMap<usize, usize>,
) -> String {
    let variant = |kind: &usize| &model.structs[kind].name;
    // It stands in for a node that is absent, so it must not require this enum again.
    let lowest =
        members.iter().min_by_key(|&kind| (heights[kind], !model.structs[kind].fields.is_empty()));
    let others =
        members.iter().filter(|&kind| Some(kind) != lowest).map(|kind| (kind.to_string(), kind));
    let arms = others.chain(lowest.map(|kind| ("_".to_owned(), kind)));
    let arms: String = arms
        .map(|(pattern, kind)| {
            format!("                {pattern} => reader.wrap(Self::{}),\n", variant(kind))
        })
        .collect();
    let inner: String = members
        .iter()
        .map(|kind| format!("Self::{}(it) => it.field0().into(), ", variant(kind)))
        .collect();
    let kinds = Vec::from_iter(members.iter().map(usize::to_string)).join(" | ");
    format!(
        "    impl Read<Root> for ast::{name} {{
        fn admits(kind: u16) -> bool {{ matches!(kind, {kinds}) }}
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
