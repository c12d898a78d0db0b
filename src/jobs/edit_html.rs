//! `editHtml`.

jobs! {}
