# Written by `npm run generate`.
name: svelte-gate
description: Checks that a Svelte library will work for the people who install it.
branding:
  icon: shield
  color: orange
inputs:
  build:
    description: A shell command that packages the library, or `none`. Detected by default.
  publish-dir:
    description: The folder of the package in which the build assembles what is published. Detected by default.
  pack-dir:
    description: A folder to which each checked tarball is written, if the run passes.
  fail-on:
    description: "The lowest severity that fails the run: `error` (default), `warning` or `never`."
  dirty:
    description: "What uncommitted changes mean: `fail` (default in the action), `warn` (default in the CLI) or `ignore`."
  cache:
    description: "Whether results are cached: `true` (default), `false` or `restore-only`."
  force:
    description: Rebuild even if the cache has a valid entry.
  cache-config:
    description: Any text that the build depends on. It is hashed into the cache key. The runner prints inputs, so keep what is private in a secret.
  timeout:
    description: Seconds that any one step of project code may take. 600 by default.
  base:
    description: The ref to compare with. The action finds it from the event.
  only-new:
    description: Fail only on findings that the base does not have.
  against:
    description: "The release whose public API must be kept: a `.tgz` file, `npm:<tag or version>`, `base` or `none`. By default the base's cache entry is compared if it is there, and nothing fails."
  release:
    description: "The intended bump, where neither the version nor a changeset says it: `major`, `minor` or `patch`."
  typecheck:
    description: Also run the project's svelte-check, and merge its findings.
  app:
    description: "How far the package is tried in a real app: `auto` (default) goes as far as the project's Vite and the machine's browser allow; `server` and `browser` end in status `error` if they cannot run; `off` uses the built-in loader."
  examples:
    description: Globs of the files that show the library in use, one a line and relative to the package, or `none`. Detected by default.
  size:
    description: Measure what each export costs an app, minified and gzipped.
  mode:
    description: "`check` (default) runs the gate; `migration` reports on the move to Svelte 5; `packages` only lists the packages, for a job matrix."
  comment:
    description: Keep one comment with the result on the pull request.
  suggest:
    description: Post the findings' edits on the pull request, as one review with suggestions.
  sarif-file:
    description: Where to write the findings as SARIF, for code scanning.
  packages:
    description: Package folders or tarballs, one a line. By default the package here, or every publishable Svelte package of the workspace.
  token:
    description: The token for the check run, the comment and the tracking issue. The gate works without one.
    default: ${{ github.token }}
  matrix:
    description: Identifies the jobs of a matrix, so that each keeps its own comment and check run. There is no need to set it.
    default: ${{ toJSON(matrix) }}
outputs:
  status:
    description: "`pass`, `fail`, or `error` if something could not be checked."
  errors:
    description: The number of errors.
  warnings:
    description: The number of warnings.
  cache-hit:
    description: "`true` if every package came from the cache."
  api-needs:
    description: "The largest bump that the public API of any package needs: `major`, `minor` or `patch`. Empty if nothing was compared, or the status is `error`."
  notes-file:
    description: The path of release notes for the changes of the public API, in Markdown. Empty if nothing was compared, or the status is `error`.
  report-file:
    description: The path of the JSON report.
  packages:
    description: The package folders, as a JSON array.
  tarballs:
    description: With `pack-dir`, the absolute paths of the tarballs, as a JSON array. Empty unless the run passes.
  migration-percent:
    description: In migration mode, the percentage of files that are done, from 0 to 100.
  patch-file:
    description: "The path of a patch for `git apply`: the findings' edits, or in migration mode the automatic conversions. Empty if a check has nothing to fix."
  html-file:
    description: In migration mode, the path of the HTML report.
runs:
  using: node24
  main: dist/action.js
