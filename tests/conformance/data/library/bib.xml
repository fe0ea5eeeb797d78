<bib>
  <book><title>Tides</title><author>Ames</author><publisher>Morgan Kaufmann</publisher><year>1998</year><price>9.5</price></book>
  <book><title>Moss</title><author>Ames</author><author>Bell</author><publisher>Morgan Kaufmann</publisher><year>2000</year><price>100</price></book>
  <book><title>Salt</title><author>Bell</author><publisher>Fernwood</publisher><year>1998</year><price>12</price></book>
</bib>
