//! `inlineSource`.

jobs! {}
