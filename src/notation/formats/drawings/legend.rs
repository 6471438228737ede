//! Text beside a drawn machine that declares what circles and arrows cannot show, such as `stack: Z`.

use super::labels::Label;
use crate::notation::draft::{Draft, Field};
use crate::notation::text::name_key;
use rustc_hash::FxHashSet;

/// Takes a line of the form `key: value` into the draft, if it is one. The keys are those that we write.
pub fn declare(line: &Label, draft: &mut Draft) -> bool {
    let Some((key, value)) = line.as_str().split_once(':') else { return false };
    let value = value.trim();
    let field = Some(Field::new(value, line.span()));
    let list = |separator| value.split(separator).map(|item: &str| item.trim().to_owned());
    match key {
        "stack" => draft.bottom = field,
        "blank" => draft.blank = field,
        "tape" => draft.tape = field,
        "accept" if ["final-state", "empty-stack", "both", "halting"].contains(&value) => draft.accept = field,
        "stack alphabet" => draft.work_symbols = list(',').collect(),
        "markers" => draft.markers = list(' ').collect(),
        "reject" => {
            let names: FxHashSet<String> = list(',').map(|name| name_key(&name)).collect();
            draft.rejecting = draft.states.all().filter(|&state| names.contains(draft.states.name(state))).collect();
            return draft.rejecting.len() == names.len();
        }
        _ => return false,
    }
    true
}
