# Use "make docs": tools/scripts/docs/site.sh lays the pages out in the folder that SITE_PAGES names.
site_name: A Vulkan triangle in C
docs_dir: !ENV SITE_PAGES
use_directory_urls: false # so that it can be read straight from the disk
hooks:
  - offline_search.py
extra_css:
  - site.css
extra:
  generator: false

theme:
  name: material
  font: false # the system's own, with nothing to download
  icon:
    logo: material/triangle
  favicon: assets/triangle.png
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: blue grey
      toggle: { icon: material/weather-night, name: Dark mode }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: blue grey
      toggle: { icon: material/weather-sunny, name: Light mode }

markdown_extensions:
  - attr_list
  - md_in_html
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }

nav:
  - Start: index.md
  # Chapters: site.sh lists them here, and the labs, the diffs and the code at the end.
  - Teaching:
      - docs/teaching/instructors.md
      - docs/teaching/marking.md
      - docs/teaching/class.md
      - docs/teaching/challenges.md
      - docs/teaching/own_labs.md
  - Reference:
      - docs/reference/setup.md
      - docs/reference/troubleshooting.md
      - docs/commands.md
      - docs/reference/diagnosis.md
      - docs/reference/checker.md
      - docs/reference/pictures.md
      - docs/reference/cases.md
      - docs/reference/workspaces.md
      - docs/reference/mutants.md
      - docs/reference/performance.md
      - docs/reference/repository.md
