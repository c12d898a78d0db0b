//! `htmlReplace`.

jobs! {}
