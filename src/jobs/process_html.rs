//! `processHtml`.

jobs! {}
