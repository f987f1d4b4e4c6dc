//! The command that was typed, for a page to show.

/// The command as a shell would take it. `--threads` changes no result, so it is left out.
pub fn command_line(arguments: impl Iterator<Item = std::ffi::OsString>) -> String {
    let mut arguments = arguments.map(|argument| argument.to_string_lossy().into_owned());
    let mut line = String::from("pickands");
    while let Some(argument) = arguments.next() {
        if argument == "--threads" {
            arguments.next();
        } else if !argument.starts_with("--threads=") {
            let is_plain = |c: char| c.is_alphanumeric() || "-_.,/:=+".contains(c);
            line += &if !argument.is_empty() && argument.chars().all(is_plain) {
                format!(" {argument}")
            } else {
                format!(" '{}'", argument.replace('\'', r"'\''"))
            };
        }
    }
    line
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_command_is_quoted_for_a_shell() {
        let arguments = ["fit", "Ann's rain.csv", "--threads", "2", "--at", "0.5,0.5"];
        assert_eq!(
            super::command_line(arguments.into_iter().map(Into::into)),
            r"pickands fit 'Ann'\''s rain.csv' --at 0.5,0.5"
        );
    }
}
