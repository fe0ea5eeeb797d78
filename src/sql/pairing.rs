//! Pairs the items of an edited sequence with those of its original, in linear time.
//!
//! This is Heckel's method: an item that occurs once on each side is an anchor, and pairs grow outward from the
//! anchors and from both ends. So items may have been added, removed, changed or moved.

use std::collections::{HashMap, VecDeque};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Item {
    /// Only items of one sort are ever paired.
    pub(super) is_query: bool,
    pub(super) content: u64,
}

struct Pairing<'a> {
    edited: &'a [Item],
    original: &'a [Item],
    partners: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

/// For each edited item, the index of the original one that it came from.
pub(super) fn pair(edited: &[Item], original: &[Item]) -> Vec<Option<usize>> {
    let mut pairing =
        Pairing { edited, original, partners: vec![None; edited.len()], is_taken: vec![false; original.len()] };
    pairing.anchor();
    pairing.grow(|a, b| a == b);
    pairing.equals_in_order(|item| item.is_query);
    pairing.grow(|a, b| a == b);
    // What is left between two pairs was changed in place.
    pairing.grow(|a, b| a == b || a.is_query && b.is_query);
    pairing.grow(|a, b| a.is_query == b.is_query);
    pairing.equals_in_order(|_| true);
    pairing.partners
}

impl Pairing<'_> {
    fn join(&mut self, edited: usize, original: usize) {
        self.partners[edited] = Some(original);
        self.is_taken[original] = true;
    }

    fn anchor(&mut self) {
        let [edited, original] = [self.edited, self.original].map(|items| {
            let mut only_place = HashMap::new();
            for (at, &item) in items.iter().enumerate() {
                only_place.entry(item).and_modify(|place| *place = None).or_insert(Some(at));
            }
            only_place
        });
        for (item, place) in edited {
            if let (Some(at), Some(&Some(partner))) = (place, original.get(&item)) {
                self.join(at, partner);
            }
        }
    }

    /// Pairs the neighbours of pairs, forward and then backward.
    fn grow(&mut self, agree: impl Fn(Item, Item) -> bool) {
        let offer = |this: &mut Self, at: usize, candidate: Option<usize>| {
            if let Some(candidate) = candidate.filter(|&candidate| this.is_taken.get(candidate) == Some(&false))
                && this.partners[at].is_none()
                && agree(this.edited[at], this.original[candidate])
            {
                this.join(at, candidate);
            }
            this.partners[at]
        };
        let mut next = Some(0);
        for at in 0..self.edited.len() {
            next = offer(self, at, next).map(|partner| partner + 1);
        }
        let mut previous = self.original.len().checked_sub(1);
        for at in (0..self.edited.len()).rev() {
            previous = offer(self, at, previous).and_then(|partner| partner.checked_sub(1));
        }
    }

    fn equals_in_order(&mut self, is_wanted: impl Fn(Item) -> bool) {
        let mut free: HashMap<Item, VecDeque<usize>> = HashMap::new();
        for (at, &item) in self.original.iter().enumerate().filter(|&(at, &item)| !self.is_taken[at] && is_wanted(item))
        {
            free.entry(item).or_default().push_back(at);
        }
        for at in 0..self.edited.len() {
            if self.partners[at].is_none()
                && let Some(partner) = free.get_mut(&self.edited[at]).and_then(VecDeque::pop_front)
            {
                self.join(at, partner);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Letters are texts and digits are queries. Gives the partner of each, or `-`.
    fn partners(edited: &str, original: &str) -> String {
        let items = |text: &str| -> Vec<_> {
            text.bytes().map(|byte| Item { is_query: byte.is_ascii_digit(), content: byte.into() }).collect()
        };
        let partners = pair(&items(edited), &items(original));
        partners.iter().map(|partner| partner.map_or('-', |at| original.as_bytes()[at].into())).collect()
    }

    #[test]
    fn changed_items_are_paired_by_their_place() {
        assert_eq!(partners("a7a8a9z", "a1a2a3b"), "a1a2a3b");
    }

    #[test]
    fn items_may_be_added_removed_and_moved() {
        assert_eq!(partners("a7c9", "a1b2c3"), "a1c3");
        assert_eq!(partners("c9a7b8", "a1b2c3"), "c3a1b2");
        assert_eq!(partners("a1x9b2", "a1b2"), "a1--b2");
        assert_eq!(partners("a2a1a", "a1a2a"), "a2a1a");
        // Nothing stands once here, so equal queries go by their order.
        assert_eq!(partners("2211", "1122"), "2211");
        assert_eq!(partners("1aa", "aa1"), "1aa");
    }
}
