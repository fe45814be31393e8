# Use "make docs": tools/scripts/docs.sh lays the pages out in the folder that SITE_PAGES names.
site_name: A Vulkan triangle in C
docs_dir: !ENV SITE_PAGES
use_directory_urls: false # so that it can be read straight from the disk
hooks:
  - tools/scripts/docs/offline_search.py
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
  - md_in_html
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }

nav:
  - Start: index.md
  - Chapters:
      - docs/01_window.md
      - docs/02_instance.md
      - docs/03_device.md
      - docs/04_swapchain.md
      - docs/05_render_pass.md
      - docs/06_main_loop.md
      - docs/07_triangle.md
      - docs/08_resize.md
      - docs/09_transform.md
      - docs/10_dynamic_rendering.md
  - Look up:
      - docs/reference/setup.md
      - docs/reference/troubleshooting.md
      - docs/commands.md
      - docs/reference/checker.md
      - docs/teaching/challenges.md
      - docs/teaching/instructors.md
      - docs/teaching/class.md
      - docs/teaching/gradebook.md
      - docs/teaching/own_labs.md
      - docs/reference/mutants.md
      - docs/reference/performance.md
      - docs/reference/repository.md
  # tools/scripts/docs.sh adds the labs, the diffs and the code.
