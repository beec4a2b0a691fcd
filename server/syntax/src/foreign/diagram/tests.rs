mod labels;
mod nesting;
mod plain;
