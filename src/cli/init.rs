//! `flagrade init`.

use super::status::{Failure, Status, cannot};
use super::terminal;
use std::path::PathBuf;

macro_rules! starter {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("starter/", $name)))),*]
    };
}

const FILES: [(&str, &str); 10] = starter![
    "exercises/course.toml",
    "exercises/q1.toml",
    "exercises/q2.toml",
    "exercises/q3.toml",
    "submissions/alice-example/q1.txt",
    "submissions/alice-example/q2.txt",
    "submissions/alice-example/q3.txt",
    "submissions/bob-example/q1.txt",
    "submissions/bob-example/q2.txt",
    "submissions/bob-example/q3.txt",
];

/// Write a small working course to start from
#[derive(clap::Args)]
#[command(after_help = "Example:\n  flagrade init sheet1 && cd sheet1 && flagrade grade")]
pub struct Init {
    /// Where to write it
    #[arg(default_value = ".")]
    dir: PathBuf,
}

impl Init {
    pub(super) fn run(self) -> Result<Status, Failure> {
        if let Some(path) =
            FILES.iter().map(|(name, _)| self.dir.join(name)).find(|path| path.symlink_metadata().is_ok())
        {
            return Err(format!(
                "{} is already there, so nothing was written\n  = hint: name a new folder, as in `flagrade init \
                 sheet1`",
                path.display()
            )
            .into());
        }
        for (name, text) in FILES {
            let path = self.dir.join(name);
            std::fs::create_dir_all(path.parent().unwrap_or(&self.dir))
                .and_then(|()| std::fs::write(&path, text))
                .map_err(cannot("write", &path))?;
        }
        let place = if self.dir.as_os_str() == "." { String::new() } else { format!(" in {}", self.dir.display()) };
        terminal::say(format!(
            "Wrote three exercises and two invented students' answers. Next, run `flagrade grade`{place}."
        ))?;
        Ok(Status::Fine)
    }
}
