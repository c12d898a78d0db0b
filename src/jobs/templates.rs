//! The parser of the template language.

use super::{Input, Nothing, Serialized};
use crate::{
  source::Result,
  template::{self, Tree},
};

jobs! {
  "parseTemplate" => plain(parse);
}

fn parse(_: Nothing, input: Input) -> Result<Serialized<Tree<'static>>> {
  Serialized::of(&template::parse(&*input.text()?)?)
}
