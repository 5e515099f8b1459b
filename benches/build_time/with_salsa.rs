//! The generated program, with a salsa query for each attribute.

use crate::grammar::{
    Grammar, INHERITED, SYNTHESIZED, VARIANTS, argument, has_list, lines, special_variants,
};

pub fn source(grammar: Grammar) -> String {
    let items = lines(grammar.types(), |ty| {
        let synthesized = lines(SYNTHESIZED, |attribute| synthesized(grammar, ty, attribute));
        let inherited = lines(INHERITED, |attribute| inherited(grammar, ty, attribute));
        [
            declaration(grammar, ty),
            synthesized,
            inherited,
            collection(ty),
            builder(grammar, ty),
            reader(ty),
        ]
        .join("\n")
    });
    let variants = lines(grammar.types(), |ty| format!("T{ty}(T{ty}),"));
    let parents = lines(grammar.types(), |ty| format!("Node::T{ty}(node) => *node.parent(db),"));
    let reads = lines(grammar.types(), |ty| format!("Node::T{ty}(node) => read{ty}(&db, node),"));
    let sums = lines(grammar.types(), |ty| format!("+ all{ty}(&db, root).iter().sum::<u64>()"));
    format!(
        "#![allow(unexpected_cfgs)]
        use salsa::{{Database as Db, Setter}};
        #[salsa::input]
        struct Root {{ nodes: Vec<Node> }}
        #[derive(Clone, Copy)]
        enum Node {{ {variants} }}
        fn parent(db: &dyn Db, node: Node) -> Option<Node> {{ match node {{ {parents} }} }}
        {items}
        fn main() {{
            let mut db = salsa::DatabaseImpl::new();
            let mut nodes = Vec::new();
            build0(&mut db, &mut nodes, std::hint::black_box({depth}));
            let root = Root::new(&db, nodes);
            let sum: u64 = root.nodes(&db).iter().map(|&node| match node {{ {reads} }}).sum();
            println!(\"{{}}\", sum {sums});
        }}",
        depth = grammar.depth(),
    )
}

fn declaration(grammar: Grammar, ty: usize) -> String {
    let child = grammar.child(ty);
    let variants = lines(VARIANTS, |variant| {
        let container = if has_list(variant) { "Vec" } else { "Option" };
        format!("V{variant} {{ value: u64, child: {container}<T{child}> }},")
    });
    format!(
        "#[salsa::input]
        struct T{ty} {{ data: Data{ty}, parent: Option<Node> }}
        enum Data{ty} {{\n{variants}}}"
    )
}

fn synthesized(grammar: Grammar, ty: usize, attribute: usize) -> String {
    let [parameter, argument, term] = argument(attribute);
    let child = grammar.child(ty);
    let arms = lines(special_variants(attribute), |variant| {
        let children =
            format!("child.iter().map(|&child| s{child}_{attribute}(db, child, {argument}))");
        format!(
            "Data{ty}::V{variant} {{ value, child }} => value + {term} + {children}.sum::<u64>(),"
        )
    });
    format!(
        "#[salsa::tracked(returns(copy))]
        fn s{ty}_{attribute}(db: &dyn Db, node: T{ty}{parameter}) -> u64 {{
            match node.data(db) {{ {arms} _ => {attribute} + {term} }}
        }}"
    )
}

fn inherited(grammar: Grammar, ty: usize, attribute: usize) -> String {
    let parent = grammar.parent(ty);
    format!(
        "#[salsa::tracked(returns(copy))]
        fn i{ty}_{attribute}(db: &dyn Db, node: T{ty}) -> u64 {{
            let mut node = Node::T{ty}(node);
            while let Some(above) = parent(db, node) {{
                if let Node::T{parent}(owner) = above
                    && let Data{parent}::V{attribute} {{ value, .. }} = owner.data(db)
                {{
                    return *value;
                }}
                node = above;
            }}
            {attribute}
        }}"
    )
}

fn collection(ty: usize) -> String {
    format!(
        "#[salsa::tracked]
        fn all{ty}(db: &dyn Db, root: Root) -> Vec<u64> {{
            let mut all = Vec::new();
            for node in root.nodes(db) {{
                if let Node::T{ty}(node) = node && let Data{ty}::V0 {{ value, .. }} = node.data(db) {{
                    all.push(*value);
                }}
            }}
            all
        }}"
    )
}

fn builder(grammar: Grammar, ty: usize) -> String {
    let arms = lines(VARIANTS, |variant| {
        let child = if has_list(variant) { "child: Vec::from_iter(child)" } else { "child" };
        format!("{variant} => Data{ty}::V{variant} {{ value, {child} }},")
    });
    format!(
        "fn build{ty}(db: &mut dyn Db, nodes: &mut Vec<Node>, depth: u64) -> Option<T{ty}> {{
            let value = depth.checked_sub(1)?;
            let child = build{child}(db, nodes, value);
            let node = T{ty}::new(db, match value / {enums} {{ {arms} _ => return None }}, None);
            if let Some(child) = child {{
                child.set_parent(db).to(Some(Node::T{ty}(node)));
            }}
            nodes.push(Node::T{ty}(node));
            Some(node)
        }}",
        child = grammar.child(ty),
        enums = grammar.enums,
    )
}

fn reader(ty: usize) -> String {
    let synthesized = lines(SYNTHESIZED, |a| format!("+ s{ty}_{a}(db, node, {})", argument(a)[1]));
    let inherited = lines(INHERITED, |a| format!("+ i{ty}_{a}(db, node)"));
    format!("fn read{ty}(db: &dyn Db, node: T{ty}) -> u64 {{ 0 {synthesized}{inherited} }}")
}
