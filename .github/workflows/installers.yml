name: Installers

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm ci --ignore-scripts
      - run: npm run installers

      - name: Try the AppImage
        if: runner.os == 'Linux'
        env:
          APPIMAGE_EXTRACT_AND_RUN: 1
        # Chromium's sandbox needs user namespaces, which Ubuntu withholds from programs without a profile.
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          xvfb-run node build/smoke.js release/*.AppImage

      - name: Install for this user, and try both builds
        if: runner.os == 'Windows'
        run: |
          Start-Process (Get-Item release/*-setup.exe) /S -Wait
          node build/smoke.js "$env:LOCALAPPDATA/Programs/cellward/Cellward.exe"
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          node build/smoke.js (Get-Item release/*-portable.exe).FullName

      - name: Try the disk image
        if: runner.os == 'macOS'
        run: |
          hdiutil attach release/*.dmg -mountpoint "$RUNNER_TEMP/image"
          node build/smoke.js "$RUNNER_TEMP/image/Cellward.app/Contents/MacOS/Cellward"

      - uses: actions/upload-artifact@v4
        with:
          name: cellward-${{ matrix.os }}
          path: |
            release/*.exe
            release/*.dmg
            release/*.AppImage
            release/*.tar.gz
