//! The core of groundup-native. `docs/architecture.md` explains the layers, which are listed here from the lowest.

mod source;

mod asset;

mod css;

mod js;

mod html;

mod inline;

mod template;

mod markers;

mod pins;

mod graph;

mod page;

mod site;

mod jobs;

mod binding;
