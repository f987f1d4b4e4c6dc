//! What the clusters' fits have to say, each thing once.

use pickands::cluster::{Cluster, Clustering};
use pickands_tables::Table;

use crate::diagnostic::{Diagnostic, NoFit};
use crate::reason::Reason;

/// Why a cluster has no fit.
pub fn no_fit(cluster: &Cluster, table: &Table) -> Option<NoFit> {
    let error = cluster.fit.as_ref().err()?;
    Some(match cluster.members.len() {
        1 => NoFit::OneMember,
        _ => NoFit::Failed(Reason::new(error, &table.names)),
    })
}

/// The fits' diagnostics, with the clusters that each is about.
pub fn of_fits(found: &Clustering, table: &Table) -> Vec<Diagnostic> {
    let general = |diagnostic: &pickands::Diagnostic| match diagnostic {
        // This one holds a p-value, which the table shows, so it would differ for each.
        pickands::Diagnostic::NotMaxStable { focus, .. } => {
            Diagnostic::NotMaxStable { focus: *focus }
        }
        other => Diagnostic::Library(other.clone()),
    };
    let of_cluster = |cluster: &Cluster| match &cluster.fit {
        Err(_) => Vec::from_iter(no_fit(cluster, table).map(Diagnostic::NoFit)),
        Ok(fit) => fit.diagnostics().iter().map(general).collect(),
    };
    let mut shared: Vec<(Diagnostic, Vec<usize>)> = Vec::new();
    for (number, cluster) in (1..).zip(&found.clusters) {
        for diagnostic in of_cluster(cluster) {
            match shared.iter_mut().find(|(earlier, _)| *earlier == diagnostic) {
                Some((_, numbers)) => numbers.push(number),
                None => shared.push((diagnostic, vec![number])),
            }
        }
    }
    let addressed = |(diagnostic, clusters)| Diagnostic::InClusters {
        clusters,
        diagnostic: Box::new(diagnostic),
    };
    shared.into_iter().map(addressed).collect()
}
