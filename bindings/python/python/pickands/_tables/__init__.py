"""Tables in memory, from any library, as the Rust side takes them."""
