//! `collectCSS`.

jobs! {}
