mod completion;
mod conditions;
mod generate;
mod interpreter;
mod limits;
mod meaning;
mod properties;
