<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.reticule.Reticule</id>
  <name>Reticule</name>
  <summary>Gene histories inside species trees and networks</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Reticule reconciles gene trees with a species tree or network, by parsimony or by probability, under duplication,
      loss, transfer, gene conversion or lineage sorting. It draws the history inside the species phylogeny, beside the
      graph of all optimal histories, and exports SVG, PDF, PNG and interactive pages.
    </p>
  </description>
  <launchable type="desktop-id">org.reticule.Reticule.desktop</launchable>
  <provides>
    <binary>reticule</binary>
    <mediatype>application/x-reticule-study</mediatype>
    <mediatype>text/x-newick</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="1.1.0" date="2026-12-24"/>
    <release version="1.0.0" date="2026-12-21"/>
  </releases>
</component>
