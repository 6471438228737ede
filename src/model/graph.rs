//! Searches on adjacency lists. None recurses, because students' graphs can be chains of any length.

/// For each node, whether a path leads to it from one of the roots.
pub fn reachable(successors: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut seen = vec![false; successors.len()];
    let mut pending: Vec<usize> = roots.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !seen[node] {
            seen[node] = true;
            pending.extend(&successors[node]);
        }
    }
    seen
}

/// The same graph with every edge turned round.
pub fn reversed(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (from, targets) in successors.iter().enumerate() {
        for &to in targets {
            predecessors[to].push(from);
        }
    }
    predecessors
}
/// The strongly connected component of each node (Tarjan). An edge never leads to a higher number.
pub fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    const UNSET: usize = usize::MAX;
    let size = successors.len();
    let mut order = vec![UNSET; size];
    let mut low = vec![UNSET; size];
    let mut component = vec![UNSET; size];
    let mut open = Vec::new();
    let mut visited = 0;
    let mut found = 0;
    for root in 0..size {
        if order[root] != UNSET {
            continue;
        }
        // The nodes from the root to the current one, each with the position of its next edge.
        let mut path = vec![(root, 0)];
        while let Some((node, edge)) = path.pop() {
            if edge == 0 {
                order[node] = visited;
                low[node] = visited;
                visited += 1;
                open.push(node);
            }
            if let Some(&next) = successors[node].get(edge) {
                path.push((node, edge + 1));
                if order[next] == UNSET {
                    path.push((next, 0));
                } else if component[next] == UNSET {
                    low[node] = low[node].min(order[next]);
                }
                continue;
            }
            if let Some(&(parent, _)) = path.last() {
                low[parent] = low[parent].min(low[node]);
            }
            if low[node] == order[node] {
                while let Some(member) = open.pop_if(|member| order[*member] >= order[node]) {
                    component[member] = found;
                }
                found += 1;
            }
        }
    }
    component
}

/// The members of each component, in the order of [`components`].
pub fn members(component: &[usize]) -> Vec<Vec<usize>> {
    let mut groups = vec![Vec::new(); component.iter().max().map_or(0, |last| last + 1)];
    for (node, &group) in component.iter().enumerate() {
        groups[group].push(node);
    }
    groups
}

/// A node and those before it in a search tree, back to the root 0.
pub fn path_to_root(parents: &[usize], node: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(node), |&node| if node == 0 { None } else { Some(parents[node]) })
}
/// Which nodes lie on a cycle.
pub fn cyclic(successors: &[Vec<usize>]) -> Vec<bool> {
    let component = components(successors);
    let returns = |(node, next): (usize, &Vec<usize>)| next.iter().any(|&to| component[to] == component[node]);
    successors.iter().enumerate().map(returns).collect()
}
