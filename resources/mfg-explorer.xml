<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-mfg-scenario">
    <comment>MFG Price Explorer scenario</comment>
    <sub-class-of type="application/toml"/>
    <sub-class-of type="text/plain"/>
    <icon name="mfg-explorer"/>
    <glob pattern="*.mfg.toml" weight="80"/>
    <glob pattern="scenario.toml" weight="80"/>
  </mime-type>
</mime-info>
