# Builds the firmware, tests on Linux and Windows, and packs the tool with the firmware inside. A tag such as v0.3.0 also
# drafts a release. This workflow has never been run. Each action's inputs were checked against its action.yml.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  DOTNET_NOLOGO: 1
  DOTNET_CLI_TELEMETRY_OPTOUT: 1
  NANOFRAMEWORK_TELEMETRY_OPTOUT: 1

defaults:
  run:
    # On Windows too, since PowerShell carries on after a command has failed.
    shell: bash

jobs:
  firmware:
    # nanobuild installs the project system into Visual Studio 2022.
    runs-on: windows-2022
    steps:
      - uses: actions/checkout@v7
      # v1.18 takes its own default, the text "false", for true, and installs nanoFramework 2's preview tools.
      - uses: nanoframework/nanobuild@v1.17
        with:
          gitHubAuth: ${{ secrets.GITHUB_TOKEN }}
      - uses: microsoft/setup-msbuild@v3
      - uses: nuget/setup-nuget@v4
      - name: Build the images from the published packages
        run: |
          for project in RampNode.Core RampNode.Esp32 RampNode.PulseGenerator; do
            nuget restore "firmware/$project/packages.config" -PackagesDirectory packages
            msbuild "firmware/$project/$project.nfproj" -p:Configuration=Release -verbosity:minimal
          done
      - uses: actions/upload-artifact@v7
        with:
          name: firmware
          path: |
            firmware/RampNode.Esp32/bin/Release/RampNode.Esp32.bin
            firmware/RampNode.PulseGenerator/bin/Release/RampNode.PulseGenerator.bin
          if-no-files-found: error

  test:
    # Tests that need Mosquitto, SUMO and the like are skipped by name here; .ci/run is where none may be.
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2022]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - name: Let Chromium start its sandbox, which Ubuntu 24.04 forbids to a program that it has not packaged
        if: runner.os == 'Linux'
        run: sudo sysctl --write kernel.apparmor_restrict_unprivileged_userns=0
      - run: dotnet test --blame-hang-timeout 5m --blame-hang-dump-type none

  pack:
    needs: [firmware, test]
    runs-on: windows-2022
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: |
            8.0.x
            10.0.x
      - uses: actions/download-artifact@v8
        with:
          name: firmware
          path: firmware
      - name: Pack the .NET tool
        run: dotnet pack host-tools/RampNode.Cli -p:RequireFirmware=true --output artifacts/release
      - name: Publish for Windows, with .NET inside
        run: >-
          dotnet publish host-tools/RampNode.Cli --runtime win-x64 --self-contained -p:RequireFirmware=true
          --output artifacts/rampnode-win-x64
      - name: Install nanoff
        run: dotnet tool install --global nanoff --version 2.5.162
      - name: Try the Windows build as a technician would
        run: |
          rampnode=$PWD/artifacts/rampnode-win-x64/rampnode.exe
          if [ "$GITHUB_REF_TYPE" = tag ]; then
            test "v$("$rampnode" --version | tr -d '\r' | cut -d+ -f1)" = "$GITHUB_REF_NAME"
          fi
          cd "$(mktemp -d)"
          "$rampnode" demo
          "$rampnode" init --name main-st --board olimex-esp32-poe-iso --capacity 32 --alpha 0.25 --broker 192.0.2.10
          "$rampnode" bench --virtual
          "$rampnode" flash --dry-run --json | jq --exit-status '.missing == []'
          "$rampnode" flash --dry-run --json --generator | jq --exit-status '.missing == []'
      - name: Keep today's runtimes that suit the image, for flashing offline and after nanoFramework has moved on
        # A runtime that does not suit stops the release. A month without a new runtime does not, since flash copes with that.
        run: |
          rampnode=artifacts/rampnode-win-x64/rampnode.exe
          "$rampnode" init --site artifacts/site.json
          mkdir artifacts/runtimes
          for target in $(jq --raw-output .target boards/*.json | tr -d '\r' | sort -u); do
            if ! "$rampnode" flash --site artifacts/site.json --target "$target" --download artifacts/runtimes 2>&1 | tee artifacts/log; then
              grep --quiet 'lists no runtime' artifacts/log
              echo "::warning::runtimes.zip lacks $target, since nanoFramework has published none in the last month."
            fi
          done
      - name: Gather the release
        run: |
          cp firmware/RampNode.{Esp32,PulseGenerator}/bin/Release/*.bin artifacts/release
          cd artifacts
          7z a release/rampnode-win-x64.zip rampnode-win-x64
          7z a release/runtimes.zip runtimes
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: artifacts/release
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: pack
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: release
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --title "RampNode $GITHUB_REF_NAME" ./*
        env:
          GH_TOKEN: ${{ github.token }}
