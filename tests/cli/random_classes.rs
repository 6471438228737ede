//! Over random classes on every platform, each cell that is filled holds that person's mark.

use crate::support::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Few enough for namesakes to be common. The last two are the same words.
const NAMES: [[&str; 2]; 6] =
    [["Ada", "Quill"], ["Bo", "Reed"], ["Zoë", "Müller"], ["Cy", "Stone"], ["Kim", "Lee"], ["Lee", "Kim"]];
/// The exercises are worth 1, 2, 4 and 8 points, so every submission can have a mark of its own.
const EXERCISES: usize = 4;
const TEAMS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    Canvas,
    CanvasQuiz,
    Moodle,
    BlindMoodle,
    Blackboard,
    Brightspace,
    Gradescope,
    FoldersByName,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Roster {
    None,
    Plain,
    WithGroups,
}

#[derive(Clone, Debug)]
struct Person {
    name: usize,
    team: usize,
    hands_in: bool,
    resubmits: bool,
}

#[derive(Debug)]
struct Class {
    source: Source,
    roster: Roster,
    in_teams: bool,
    /// Someone who is on no list hands in too.
    has_visitor: bool,
    people: Vec<Person>,
}

/// One submission. Its first member made it.
struct Work {
    team: Option<usize>,
    members: Vec<usize>,
    mark: usize,
    resubmits: bool,
}

fn any_class() -> impl Strategy<Value = Class> {
    use Source::*;
    let person = (0..NAMES.len(), 0..TEAMS, prop::bool::weighted(0.7), any::<bool>())
        .prop_map(|(name, team, hands_in, resubmits)| Person { name, team, hands_in, resubmits });
    let sources = vec![Canvas, CanvasQuiz, Moodle, BlindMoodle, Blackboard, Brightspace, Gradescope, FoldersByName];
    let rosters = vec![Roster::None, Roster::Plain, Roster::WithGroups];
    let choices =
        (prop::sample::select(sources), prop::sample::select(rosters), any::<bool>(), prop::bool::weighted(0.2));
    (choices, prop::collection::vec(person, 2..7)).prop_map(|((source, roster, in_teams, has_visitor), mut people)| {
        people[0].hands_in = true;
        Class { source, roster, in_teams: in_teams && source != CanvasQuiz, has_visitor, people }
    })
}

impl Class {
    fn name(&self, person: usize) -> [&str; 2] {
        self.people.get(person).map_or(["Vi", "Sitor"], |person| NAMES[person.name])
    }

    fn is_moodle(&self) -> bool {
        matches!(self.source, Source::Moodle | Source::BlindMoodle)
    }

    fn works(&self) -> Vec<Work> {
        let mut works: Vec<Work> = Vec::new();
        for (index, person) in self.people.iter().enumerate().filter(|(_, person)| person.hands_in) {
            let team = self.in_teams.then_some(person.team);
            if team.is_none() || works.iter().all(|work| work.team != team) {
                let mates =
                    (0..self.people.len()).filter(|&mate| mate != index && Some(self.people[mate].team) == team);
                let members = [index].into_iter().chain(mates).collect();
                works.push(Work { team, members, mark: works.len() + 1, resubmits: person.resubmits });
            }
        }
        if self.has_visitor {
            works.push(Work { team: None, members: vec![self.people.len()], mark: 15, resubmits: false });
        }
        works
    }

    /// Moodle numbers its groups as it does its participants, so the two clash.
    fn path(&self, work: &Work, exercise: usize, attempt: usize) -> String {
        let sender = work.members[0];
        let [first, last] = self.name(sender);
        let team = work.team.map(|team| format!("Team {}", team + 1));
        let shown = team.clone().unwrap_or(format!("{first} {last}"));
        let sortable = team.as_ref().map_or(format!("{last}{first}"), |team| team.replace(' ', "_")).to_lowercase();
        let upload = 90_000 + attempt * 1_000 + work.mark * 10 + exercise;
        let file = format!("q{}.txt", exercise + 1);
        let id = 4_000 + sender;
        let moodle_id = 4_000 + work.team.unwrap_or(sender);
        match self.source {
            Source::Canvas => format!("{sortable}_{id}_{upload}_{}", file.replace('.', ["-1.", "-2."][attempt])),
            Source::CanvasQuiz => format!("{sortable}{id}_question_50{exercise}_{upload}_{file}"),
            Source::BlindMoodle if team.is_none() => format!("Participant_{id}_assignsubmission_file/{file}"),
            Source::Moodle | Source::BlindMoodle => format!("{shown}_{moodle_id}_assignsubmission_file/{file}"),
            Source::Blackboard => {
                let login = team.unwrap_or(format!("user{sender}"));
                format!("Sheet_one_{login}_attempt_2030-01-1{attempt}-10-00-00_{file}")
            }

            Source::Brightspace => format!("{}-77 - {shown} - Jan 1{attempt}, 2030 900 AM/{file}", 4_100 + sender),
            Source::Gradescope => format!("submission_{}/{file}", work.mark),
            Source::FoldersByName => format!("{shown}{}/{file}", "_".repeat(work.mark)),
        }
    }

    fn download(&self) -> Vec<u8> {
        let mut files = Files::new();
        let mut metadata = String::new();
        for work in self.works() {
            for exercise in (0..EXERCISES).filter(|exercise| work.mark >> exercise & 1 == 1) {
                if work.resubmits {
                    files.insert(self.path(&work, exercise, 0), b"b".to_vec());
                }
                files.insert(self.path(&work, exercise, 1), b"a".to_vec());
            }
            metadata += &format!("submission_{}:\n  :submitters:\n", work.mark);
            for &member in &work.members {
                metadata +=
                    &format!("  - :name: {}\n    :email: user{member}@example.edu\n", self.name(member).join(" "));
            }
        }
        if self.source == Source::Gradescope {
            files.insert("submission_metadata.yml".to_owned(), metadata.into());
        }
        zip(files)
    }

    /// The last column takes the marks.
    fn gradebook(&self) -> String {
        let line = |index: usize| {
            let [first, last] = self.name(index);
            let team = if self.in_teams { format!("Team {},", self.people[index].team + 1) } else { String::new() };
            let id = 4_000 + index;
            match self.source {
                Source::BlindMoodle => format!("Participant {id},-,{team}\n"),
                Source::Moodle => format!("Participant {id},{first} {last},user{index}@example.edu,-,{team}\n"),
                Source::Canvas
                | Source::CanvasQuiz
                | Source::Blackboard
                | Source::Brightspace
                | Source::Gradescope
                | Source::FoldersByName => format!("\"{last}, {first}\",{id},user{index},A,\n"),
            }
        };
        let team = if self.in_teams { "Group," } else { "" };
        let header = match self.source {
            Source::BlindMoodle => format!("Identifier,Status,{team}Grade\n"),
            Source::Moodle => format!("Identifier,Full name,Email address,Status,{team}Grade\n"),
            Source::Canvas
            | Source::CanvasQuiz
            | Source::Blackboard
            | Source::Brightspace
            | Source::Gradescope
            | Source::FoldersByName => "Student,ID,SIS Login ID,Section,Sheet (77)\n".to_owned(),
        };
        header + &(0..self.people.len()).map(line).collect::<String>()
    }

    fn roster(&self) -> String {
        let line = |index: usize| {
            let team = format!("Team {}", self.people[index].team + 1);
            let team = if self.roster == Roster::WithGroups { team.as_str() } else { "" };
            format!("user{index},{},{team}\n", self.name(index).join(" "))
        };
        "login,name,group\n".to_owned() + &(0..self.people.len()).rev().map(line).collect::<String>()
    }

    /// Whether the files say enough to give a person who handed in their mark.
    fn can_tell(&self, person: usize, work: &Work) -> bool {
        let words = |person: usize| self.name(person).into_iter().collect::<std::collections::BTreeSet<_>>();
        let has_namesake = (0..self.people.len()).any(|other| other != person && words(other) == words(person));
        match self.source {
            Source::Moodle | Source::BlindMoodle | Source::Gradescope | Source::CanvasQuiz => true,
            _ if self.in_teams && self.roster == Roster::WithGroups => true,
            Source::Canvas => work.members[0] == person,
            Source::Blackboard => !self.in_teams,
            Source::Brightspace | Source::FoldersByName => !self.in_teams && !has_namesake,
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 120,
        rng_seed: RngSeed::Fixed(16),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_filled_cell_holds_that_persons_mark(class in any_class()) {
        let specs = [1, 2, 4, 8].map(|points| format!("type = 'regex'\npoints = {points}\nreference.regex = 'a'"));
        let scratch = Scratch::course(&specs.each_ref().map(String::as_str), &[]);
        scratch.write("download.zip", class.download());
        scratch.write("sheet.csv", class.gradebook());
        if class.roster != Roster::None {
            scratch.write("roster.csv", class.roster());
        }
        let summary = scratch.run("grade exercises download.zip --gradebook sheet.csv --format csv -j1", 0).out;
        let filled = scratch.read("reports/gradebook.csv");
        let cells: Vec<&str> = filled.lines().skip(1).map(|line| line.rsplit(',').next().unwrap()).collect();
        let works = class.works();
        for (person, cell) in cells.iter().enumerate() {
            let work = works.iter().find(|work| work.members.contains(&person));
            let mark = format!("{}.00", work.map_or(0, |work| work.mark));
            let is_due = match work {
                Some(work) => class.can_tell(person, work),
                None => class.roster != Roster::None && !class.has_visitor && class.source == Source::Moodle,
            };
            prop_assert!(*cell == mark || (cell.is_empty() && !is_due), "row {person}:\n{filled}\n{summary}");
            prop_assert!(!(class.has_visitor && *cell == "0.00"), "{filled}\n{summary}");
        }
        let count = cells.iter().filter(|cell| !cell.is_empty()).count();
        assert_has(&summary, &[&format!(" {} submission", works.len()), &format!("rows: {count} filled")]);
        prop_assert!(!class.has_visitor || summary.contains("no row in the gradebook"), "{summary}");
        prop_assert_eq!(class.is_moodle(), summary.contains("from a Moodle download"));
    }
}
