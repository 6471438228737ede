#![allow(dead_code, missing_docs, unused_imports)]
mod model; mod decide;
mod notation;
