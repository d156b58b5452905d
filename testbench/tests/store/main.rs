//! Stores of shelf labels, and the appenders of their rails.

mod appender;
mod updates;
