"""From the roles, directives and Markdown of a page to its placeholders and its outline."""
