//! The values of `--target`. They stand here so that clap is no part of the library's interface.

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Target {
    /// A 32-bit RISC machine for teaching
    #[default]
    Eco32,
    /// GNU assembly for Linux, with its run-time support
    #[value(name = "x86_64")]
    X86_64,
}

impl From<Target> for spl::Target {
    fn from(target: Target) -> Self {
        match target {
            Target::Eco32 => Self::Eco32,
            Target::X86_64 => Self::X86_64,
        }
    }
}
