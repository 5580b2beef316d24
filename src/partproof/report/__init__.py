"""Results as HTML, PDF, JUnit and Markdown."""
