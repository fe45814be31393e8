# Marks each push. The report is on the run's summary page, and the run is green only on full marks.
name: Mark
on: [push, workflow_dispatch]

permissions:
  contents: read

jobs:
  mark:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    container:
      image: debian:12
      options: --init --cap-add SYS_PTRACE
    defaults:
      run:
        shell: bash # which, once named, fails a pipe if any part of it fails
    steps:
      - uses: actions/checkout@v6
      - name: Install the checker's libraries
        run: apt-get update -qq && apt-get install -y -qq --no-install-recommends make git && make setup
      - name: Mark
        run: make grade 2>&1 | tee .lab/report.txt
      - name: Show the report
        if: ${{ !cancelled() && hashFiles('.lab/report.txt') != '' }}
        # Indented, it is shown as it stands, and none of it is read as Markdown.
        run: tr -d '\r' <.lab/report.txt | sed 's/^/    /' >>"$GITHUB_STEP_SUMMARY"
