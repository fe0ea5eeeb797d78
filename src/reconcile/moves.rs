//! The second step: what stands once in each tree is the same, wherever it stands, and so are the parents that hold it.

use super::matching::{Matching, equal_runs};
use crate::tree::{Group, Node, NodeId, Tree};

/// A subtree of fewer nodes, such as `$a` or `f(1)`, could well have been written again. It counts within a declaration.
const TELLING_SIZE: u32 = 6;

impl Matching<'_> {
    pub(super) fn pair_moves(&mut self) {
        self.pair_unique_subtrees();
        self.pair_parents();
    }

    fn pair_unique_subtrees(&mut self) {
        let (edited, original) = (self.edited.tree, self.original.tree);
        let (ours, theirs) = (self.edited.index(|hashes| hashes.content), self.original.index(|hashes| hashes.content));
        let runs = equal_runs(&ours, &theirs).filter(|(ours, theirs)| ours.len() == 1 && theirs.len() == 1);
        let mut unique: Vec<_> = runs.map(|(ours, theirs)| (ours[0].1, theirs[0].1)).collect();
        // The largest first, since a parent comes before its children.
        unique.sort_unstable();
        let declarations = [edited, original].map(|tree| tree.declarations().collect::<Vec<_>>());
        for (ours, theirs) in unique {
            let (ours, theirs) = (edited.node(ours), original.node(theirs));
            let is_near = || match (around(&declarations[0], ours), around(&declarations[1], theirs)) {
                (Some(a), Some(b)) => self.edited.partner(a) == Some(b.id()) || self.are_free(a, b),
                (a, b) => a.is_none() && b.is_none(),
            };
            if ours.end() - ours.id() >= TELLING_SIZE || ours.is(Group::Expr) && is_near() {
                self.pair(ours, theirs);
            }
        }
    }

    /// From the leaves up, pairs two nodes if more than half of each is already paired with parts of the other. So a FLWOR
    /// that has moved and gained a clause is still known by its other clauses.
    pub(super) fn pair_parents(&mut self) {
        let (edited, original): (&Tree, &Tree) = (self.edited.tree, self.original.tree);
        // For each edited node with a partner, how many nodes the two have in common.
        let mut common = vec![0u32; edited.nodes.len()];
        let mut votes: Vec<(NodeId, u32)> = Vec::new();
        for node in (0..edited.nodes.len() as NodeId).rev().map(|id| edited.node(id)) {
            if !self.edited.is_free(node) {
                common[node.id() as usize] = node.end() - node.id();
                continue;
            }
            votes.clear();
            votes.extend(node.parts().filter_map(|child| {
                Some((self.original.parent(self.edited.partner(child)?)?, common[child.id() as usize]))
            }));
            votes.sort_unstable();
            let totals =
                votes.chunk_by(|a, b| a.0 == b.0).map(|run| (1 + run.iter().map(|vote| vote.1).sum::<u32>(), run[0].0));
            let Some((total, candidate)) = totals.max() else { continue };
            let candidate = original.node(candidate);
            let is_most = [node, candidate].iter().all(|node| 2 * total > node.end() - node.id());
            // One operand does not make `$a = $b` the `+` of `($a + 1) = $b`.
            let is_same_sort = node.kind() == candidate.kind() || total == node.end() - node.id();
            if is_most && is_same_sort && self.pair(node, candidate) {
                common[node.id() as usize] = total;
            }
        }
    }
}

/// The declaration that holds a node, unless the query body does.
fn around<'t>(declarations: &[Node<'t>], node: Node) -> Option<Node<'t>> {
    let earlier = &declarations[..declarations.partition_point(|declaration| declaration.id() <= node.id())];
    earlier.last().copied().filter(|declaration| node.id() < declaration.end())
}
