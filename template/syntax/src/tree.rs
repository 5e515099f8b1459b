//! The nodes. A field that holds nodes is a child, and any other is data.

/// After an edit, only its own item is analysed again, and what depends on that.
#[rag_core::ast(regions(File, Item))]
pub mod ast {
    /// Bytes of the file's text.
    type Span = std::ops::Range<usize>;

    /// The root. Its list stays empty, since files are loaded as they are needed.
    pub struct Project {
        pub files: Vec<File>,
    }

    pub struct File {
        pub imports: Vec<Import>,
        pub items: Vec<Item>,
    }

    /// `import name;`
    pub struct Import {
        pub name: Identifier,
        #[span]
        pub span: Span,
    }

    pub enum Item {
        Record(Record),
        Function(Function),
    }

    /// `record name { fields }`
    pub struct Record {
        pub name: Identifier,
        pub fields: Vec<Field>,
        #[span]
        pub span: Span,
    }

    /// `name: declared`
    pub struct Field {
        pub name: Identifier,
        pub declared: Type,
        #[span]
        pub span: Span,
    }

    /// `fn name(parameters): returns = body;`
    pub struct Function {
        pub name: Identifier,
        pub parameters: Vec<Parameter>,
        pub returns: Type,
        pub body: Expression,
        #[span]
        pub span: Span,
    }

    /// `name: declared`
    pub struct Parameter {
        pub name: Identifier,
        pub declared: Type,
        #[span]
        pub span: Span,
    }

    pub enum Type {
        IntType(IntType),
        BoolType(BoolType),
        NamedType(NamedType),
    }

    pub struct IntType {
        #[span]
        pub span: Span,
    }

    pub struct BoolType {
        #[span]
        pub span: Span,
    }

    pub struct NamedType {
        pub name: Identifier,
        #[span]
        pub span: Span,
    }

    pub enum Expression {
        Number(Number),
        Boolean(Boolean),
        Variable(Variable),
        Arithmetic(Arithmetic),
        Comparison(Comparison),
        Conditional(Conditional),
        Call(Call),
        Selection(Selection),
        Parenthesized(Parenthesized),
        Block(Block),
    }

    pub struct Number {
        pub text: String,
        #[span]
        pub span: Span,
    }

    pub struct Boolean {
        pub text: String,
        #[span]
        pub span: Span,
    }

    pub struct Variable {
        pub name: Identifier,
        #[span]
        pub span: Span,
    }

    /// `left + right`, or with `-`, `*` or `/`
    pub struct Arithmetic {
        pub left: Box<Expression>,
        pub operator: String,
        pub right: Box<Expression>,
        #[span]
        pub span: Span,
    }

    /// `left < right`, or with `==`
    pub struct Comparison {
        pub left: Box<Expression>,
        pub operator: String,
        pub right: Box<Expression>,
        #[span]
        pub span: Span,
    }

    /// `if condition then … else otherwise`
    pub struct Conditional {
        pub condition: Box<Expression>,
        pub then: Box<Expression>,
        pub otherwise: Box<Expression>,
        #[span]
        pub span: Span,
    }

    /// `name(arguments)`
    pub struct Call {
        pub name: Identifier,
        pub arguments: Vec<Expression>,
        #[span]
        pub span: Span,
    }

    /// `record.name`
    pub struct Selection {
        pub record: Box<Expression>,
        pub name: Identifier,
        #[span]
        pub span: Span,
    }

    pub struct Parenthesized {
        pub value: Box<Expression>,
        #[span]
        pub span: Span,
    }

    /// `{ lets result }`
    pub struct Block {
        pub lets: Vec<Let>,
        pub result: Box<Expression>,
        #[span]
        pub span: Span,
    }

    /// `let name = value;`
    pub struct Let {
        pub name: Identifier,
        pub value: Expression,
        #[span]
        pub span: Span,
    }

    pub struct Identifier {
        pub text: String,
        #[span]
        pub span: Span,
    }
}
