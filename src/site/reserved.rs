//! Names in a target that belong to no output.

pub const REPOSITORIES: [&str; 3] = [".git", ".hg", ".svn"];
/// How the name of every stage starts.
pub const STAGE_PREFIX: &str = ".groundup-stage-";
