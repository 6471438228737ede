//! A place to look at, with a word and what is true of that word there.

use super::samples::Sample;
use super::site::Site;
use crate::model::Model;
use crate::notation::{Diagnostic, Reading, excerpt};

/// More places than this are no longer a pointer.
pub const MOST_PLACES: usize = 3;

#[derive(Clone, Debug)]
pub struct Place {
    pub site: Site,
    pub sample: Sample,
    pub claim: Claim,
}

#[derive(Clone, Debug)]
pub enum Claim {
    /// The answer is wrong on the word, and this model, which differs from it only at the site, is right on it.
    Mended(Model),
    /// This model has all of a repair but the change at the site, and is wrong on the word.
    Needed(Model),
    /// The answer is deterministic and wrong on the word, whose run comes to the site after so many symbols.
    Passed(usize),
    /// The answer is wrong on the word. A run or match that gets as far as any ends at the site, after so many symbols.
    Furthest(usize),
}

/// Adds a place unless there are enough, or it is there already.
pub fn offer(places: &mut Vec<Place>, place: Place) {
    if has_room(places, &place.site) {
        places.push(place);
    }
}

pub fn has_room(places: &[Place], site: &Site) -> bool {
    places.len() < MOST_PLACES && !places.iter().any(|place| place.site.coincides_with(site))
}

impl Place {
    pub fn note(&self, reading: &Reading) -> Diagnostic {
        let is_member = self.sample.is_member;
        let shown = |length: usize| format!("`{}`", excerpt(&reading.alphabet.show(&self.sample.word[..length])));
        let after = |read: usize| if read == 0 { "at the start".to_owned() } else { format!("after {}", shown(read)) };
        let fate = if is_member { "rejected" } else { "accepted" };
        let finding = match (&self.claim, &self.site) {
            (Claim::Mended(_), _) => self.mended(&reading.model),
            (Claim::Needed(_), _) => format!("would be {fate} if the rest were mended and this were not"),
            (Claim::Passed(_), Site::Final(_)) => format!("its run ends in this state, so it is {fate}"),
            (Claim::Passed(read), Site::MovesOf(_)) => {
                let next = reading.alphabet.name(self.sample.word[*read]);
                format!("{} its run is in this state, which has no move on `{next}`", after(*read))
            }
            (Claim::Passed(read), Site::Part(_) | Site::RulesOf(_) | Site::NameOf(_) | Site::Tokens(_)) => {
                format!("its run takes this move {}, and it ends up {fate}", after(*read))
            }
            (Claim::Furthest(_), _) if !is_member => "is accepted by a run that ends here".to_owned(),
            (Claim::Furthest(read), _) => format!("is rejected: the best try stops here, {}", after(*read)),
        };
        let standing = if is_member { "is in the language" } else { "is not in the language" };
        self.site.note(reading).hint(format!("{} {standing}, but {finding}", shown(self.sample.word.len())))
    }

    /// More moves, rules or final states never lose a word. So if a change to one keeps a word out, the word needs it.
    fn mended(&self, model: &Model) -> String {
        let is_member = self.sample.is_member;
        let noun = if matches!(model, Model::Cfg(_)) { "rule" } else { "move" };
        let a_change = if is_member {
            "is rejected; a change here would let it in"
        } else {
            "is accepted; a change here would keep it out"
        };
        match self.site {
            // A Turing machine may accept by halting, and so for lack of a move.
            _ if model.is_unrestricted() => a_change.to_owned(),
            Site::Part(_) if !is_member => format!("is accepted, and only by way of this {noun}"),
            Site::Part(_) | Site::Tokens(_) => a_change.to_owned(),
            Site::Final(_) if is_member => "a run on it ends in this state, which is not final".to_owned(),
            Site::Final(_) => "is accepted, and only because this state is final".to_owned(),
            Site::MovesOf(_) | Site::RulesOf(_) => format!("is rejected; one more {noun} here would let it in"),
            Site::NameOf(_) => "is rejected; another variable in its place would let it in".to_owned(),
        }
    }
}
