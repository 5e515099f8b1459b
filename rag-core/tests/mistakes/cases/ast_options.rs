#[rag_core::ast(regions(Item::Fuction, Operator))]
mod unknown {
    pub enum Item {
        Function,
    }

    #[data]
    pub enum Operator {
        Plus,
    }
}

#[rag_core::ast(region(File))]
mod misspelt {
    pub struct File;
}

#[rag_core::ast(regions = File)]
mod unlisted {
    pub struct File;
}

fn main() {}
