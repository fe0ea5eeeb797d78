//! `xqx.toml` and `.editorconfig`. The library reads them only when asked.
