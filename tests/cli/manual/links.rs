//! Links within the repository lead to a file, and to a heading in it.

use super::{page_paths, read, root};
use pulldown_cmark::{Event, Options, Parser, Tag};

/// The anchor that a heading gets on GitHub.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&sign| sign.is_alphanumeric() || "-_".contains(sign)).collect()
}

fn links_in(markdown: &str) -> Vec<String> {
    let address = |event| {
        let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event else { return None };
        Some(dest_url.to_string())
    };
    Parser::new_ext(markdown, Options::ENABLE_TABLES).filter_map(address).collect()
}

#[test]
fn each_link_leads_somewhere() {
    let mut broken = Vec::new();
    for path in page_paths() {
        let page = root().join(&path);
        for link in links_in(&read(&path)).iter().filter(|link| !link.contains("://")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let text = std::fs::read_to_string(&target).unwrap_or_default();
            let has_section = text.lines().any(|line| line.starts_with('#') && anchor(line) == section);
            if !target.exists() || !(section.is_empty() || has_section) {
                broken.push(format!("{path}: {link}"));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
fn the_readme_links_to_each_page() {
    let links = links_in(&read("README.md"));
    let mut unlinked = page_paths();
    unlinked.retain(|path| path != "README.md" && !links.contains(path));
    assert_eq!(unlinked, [""; 0]);
}
