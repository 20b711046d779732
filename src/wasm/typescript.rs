//! Generates the TypeScript types of the page.
