//! The generated program, on rag-core.

use crate::grammar::{
    CONCERNS, Grammar, INHERITED, SYNTHESIZED, VARIANTS, argument, has_list, lines,
    special_variants,
};

pub fn source(grammar: Grammar) -> String {
    let aspect =
        |name: &str, items: String| format!("#[rag_core::aspect(ast)]\nmod {name} {{\n{items}}}");
    let concerns = lines(0..CONCERNS, |concern| {
        let attributes = |ty: usize| {
            lines(SYNTHESIZED.skip(concern).step_by(CONCERNS), |a| synthesized(grammar, ty, a))
        };
        aspect(&format!("concern{concern}"), lines(grammar.types(), attributes))
    });
    let context = aspect(
        "context",
        lines(grammar.types(), |ty| lines(INHERITED, |a| inherited(grammar, ty, a))),
    );
    let gathering = aspect("gathering", lines(grammar.types(), collection));
    let names = lines(0..CONCERNS, |concern| format!("+ concern{concern}"));
    let enums = lines(grammar.types(), |ty| declaration(grammar, ty));
    let functions = lines(grammar.types(), |ty| builder(grammar, ty) + &reader(ty));
    let sums = lines(grammar.types(), |ty| {
        format!(
            "+ nodes.iter().filter_map(|node| node.cast()).map(read{ty}).sum::<u64>() + root.all{ty}().iter().sum::<u64>()"
        )
    });
    format!(
        "#[rag_core::ast]
        mod ast {{
            pub struct Root {{ pub child: Option<T0> }}
            {enums}
        }}
        {concerns}{context}
        {gathering}
        rag_core::language!(mod language = ast {names} + context + gathering);
        use language::*;
        {functions}
        fn main() {{
            let tree = Tree::new(ast::Root {{ child: build0(std::hint::black_box({depth})) }});
            let root = tree.root();
            let nodes: Vec<Node> = root.descendants().collect();
            println!(\"{{}}\", 0 {sums});
        }}",
        depth = grammar.depth(),
    )
}

fn declaration(grammar: Grammar, ty: usize) -> String {
    let child = grammar.child(ty);
    let variants = lines(VARIANTS, |variant| {
        let field = if has_list(variant) {
            format!("Vec<T{child}>")
        } else {
            format!("Option<Box<T{child}>>")
        };
        format!("V{variant} {{ value: u64, child: {field} }},")
    });
    format!("pub enum T{ty} {{\n{variants}}}")
}

fn synthesized(grammar: Grammar, ty: usize, attribute: usize) -> String {
    let [parameter, argument, term] = argument(attribute);
    let child = grammar.child(ty);
    let signature = format!("fn s{ty}_{attribute}(self{parameter}) -> u64");
    let equations = lines(special_variants(attribute), |variant| {
        let children =
            format!("self.child().into_iter().map(|child| child.s{child}_{attribute}({argument}))");
        format!(
            "impl T{ty}::V{variant} {{ {signature} {{ self.value() + {term} + {children}.sum::<u64>() }} }}"
        )
    });
    format!("impl T{ty} {{ #[syn] {signature} {{ {attribute} + {term} }} }}\n{equations}")
}

fn inherited(grammar: Grammar, ty: usize, attribute: usize) -> String {
    let signature = format!("fn i{ty}_{attribute}(self) -> u64");
    let parent = grammar.parent(ty);
    format!(
        "impl T{ty} {{ #[inh] {signature}; }}
        impl Root {{ #[eq(_)] {signature} {{ {attribute} }} }}
        impl T{parent}::V{attribute} {{ #[eq(child)] {signature} {{ self.value() }} }}"
    )
}

fn collection(ty: usize) -> String {
    format!(
        "impl Root {{ #[coll] fn all{ty}(self) -> Vec<u64>; }}
        impl T{ty}::V0 {{ #[contributes(all{ty})] fn give{ty}(self) -> u64 {{ self.value() }} }}"
    )
}

fn builder(grammar: Grammar, ty: usize) -> String {
    let arms = lines(VARIANTS, |variant| {
        let child = if has_list(variant) { "Vec::from_iter(child)" } else { "child.map(Box::new)" };
        format!("{variant} => ast::T{ty}::V{variant} {{ value, child: {child} }},")
    });
    format!(
        "fn build{ty}(depth: u64) -> Option<ast::T{ty}> {{
            let value = depth.checked_sub(1)?;
            let child = build{child}(value);
            Some(match value / {enums} {{ {arms} _ => return None }})
        }}\n",
        child = grammar.child(ty),
        enums = grammar.enums,
    )
}

fn reader(ty: usize) -> String {
    let synthesized = lines(SYNTHESIZED, |a| format!("+ node.s{ty}_{a}({})", argument(a)[1]));
    let inherited = lines(INHERITED, |a| format!("+ node.i{ty}_{a}()"));
    format!("fn read{ty}(node: T{ty}<'_>) -> u64 {{ 0 {synthesized}{inherited} }}")
}
