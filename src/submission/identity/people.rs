//! The people of a class: the roster's rows and the gradebook's, joined where they are one person.

use super::names::{self, Accents};
use rustc_hash::FxHashMap;

/// What the roster and the gradebook say of one person.
#[derive(Clone, Debug, Default)]
pub struct Person {
    /// The roster's spelling first.
    pub names: Vec<String>,
    /// Ids, logins and addresses, the best first.
    pub keys: Vec<String>,
    /// The number that the gradebook's platform also puts into the names of its downloads.
    pub platform_id: Option<String>,
    pub groups: Vec<String>,
    /// The submission that the roster gives to this person.
    pub submission: Option<String>,
    pub is_on_roster: bool,
    /// Their rows in the gradebook.
    pub rows: Vec<usize>,
}

impl Person {
    pub fn shown(&self) -> &str {
        self.names.first().or(self.keys.first()).map_or("", String::as_str)
    }

    /// Two people on one list are known to differ. Two on different lists may be one who was not recognised.
    pub fn shares_a_list_with(&self, other: &Person) -> bool {
        (self.is_on_roster && other.is_on_roster) || (!self.rows.is_empty() && !other.rows.is_empty())
    }

    pub fn is_called(&self, name: &str) -> bool {
        self.names.iter().any(|own| names::is_same_name(own, name))
    }

    pub fn may_be_called(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|own| names::may_be_same_name(own, name))
    }

    fn absorb(&mut self, other: Person) {
        self.names.extend(other.names);
        self.keys.extend(other.keys);
        self.rows.extend(other.rows);
        self.platform_id = other.platform_id.or(self.platform_id.take());
        self.submission = self.submission.take().or(other.submission);
        // The platform's groups are those that handed in. The roster's may be for tutorials.
        if !other.groups.is_empty() {
            self.groups = other.groups;
        }
    }
}

/// The people that each form of a name or key may mean.
pub struct Index(FxHashMap<String, Vec<usize>>);

impl Index {
    pub fn new(people: &[Person], forms: impl Fn(&Person) -> Vec<String>) -> Index {
        let mut index = FxHashMap::<String, Vec<usize>>::default();
        for (number, person) in people.iter().enumerate() {
            for form in forms(person).into_iter().filter(|form| !form.is_empty()) {
                let found = index.entry(form).or_default();
                if found.last() != Some(&number) {
                    found.push(number);
                }
            }
        }
        Index(index)
    }

    pub fn get(&self, form: &str) -> &[usize] {
        self.0.get(form).map_or(&[], Vec::as_slice)
    }

    pub fn any_of(&self, forms: impl IntoIterator<Item = String>) -> Vec<usize> {
        let mut found: Vec<usize> = forms.into_iter().flat_map(|form| self.get(&form)).copied().collect();
        found.sort_unstable();
        found.dedup();
        found
    }
}

pub fn exact_keys(person: &Person) -> Vec<String> {
    person.keys.iter().map(|key| names::key(key)).collect()
}

pub fn loose_keys(person: &Person) -> Vec<String> {
    person.keys.iter().map(|key| names::loose_key(key)).collect()
}

pub fn exact_names(person: &Person) -> Vec<String> {
    name_forms(person, Accents::Kept)
}

pub fn loose_names(person: &Person) -> Vec<String> {
    name_forms(person, Accents::Dropped)
}

fn name_forms(person: &Person, accents: Accents) -> Vec<String> {
    person.names.iter().flat_map(|name| names::rotations(name, accents)).collect()
}

/// Someone in two sections or groups has a row for each. Without an id, equal rows are namesakes.
pub fn without_repeats(rows: Vec<Person>) -> Vec<Person> {
    let mut people: Vec<Person> = Vec::new();
    let mut seen = FxHashMap::default();
    for row in rows {
        let first = *seen.entry((row.keys.clone(), row.names.clone())).or_insert(people.len());
        match people.get_mut(first) {
            Some(person) if !row.keys.is_empty() => {
                person.rows.extend(row.rows);
                person.groups.extend(row.groups);
                person.submission = person.submission.take().or(row.submission);
            }
            _ => people.push(row),
        }
    }
    people
}

/// A roster's row and a gradebook's are one person if each is the other's only match, by key or else by name.
pub fn join(mut roster: Vec<Person>, gradebook: Vec<Person>) -> Vec<Person> {
    let mut partners: Vec<Option<usize>> = vec![None; gradebook.len()];
    let mut is_joined = vec![false; roster.len()];
    for forms in [exact_keys, loose_keys, exact_names, loose_names] {
        let index = Index::new(&roster, forms);
        let mut suitors = FxHashMap::<usize, Vec<usize>>::default();
        for (number, row) in gradebook.iter().enumerate().filter(|(number, _)| partners[*number].is_none()) {
            let mut found = Vec::new();
            for form in forms(row) {
                // Two systems may give one number to different people.
                let is_number = names::number(&form).is_some();
                let fits = |listed: &&usize| {
                    !is_number || row.names.first().is_none_or(|name| roster[**listed].may_be_called(name))
                };
                found.extend(index.get(&form).iter().filter(fits).filter(|listed| !is_joined[**listed]));
            }
            found.sort_unstable();
            found.dedup();
            if let [listed] = found[..] {
                suitors.entry(listed).or_default().push(number);
            }
        }
        for (listed, rows) in suitors {
            if let [row] = rows[..] {
                partners[row] = Some(listed);
                is_joined[listed] = true;
            }
        }
    }
    for (row, partner) in gradebook.into_iter().zip(partners) {
        match partner {
            Some(listed) => roster[listed].absorb(row),
            None => roster.push(row),
        }
    }
    roster
}
