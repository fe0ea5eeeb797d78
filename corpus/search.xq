declare ft-option using case insensitive using diacritics insensitive using language "en";

for $article score $relevance in //article[
  title contains text ("garden" ftor "allotment") ftand ftnot "indoor" weight { 2.0 }
  or body contains text { "raised", "beds" } all words occurs at least 2 times
       using stemming using no wildcards using no thesaurus using no stop words
       ordered window 8 words distance at most 3 words same sentence
     without content .//footnote
]
let score $fit := $article/abstract contains text "soil" not in "soil erosion"
  using thesaurus (default, at "http://example.org/plants" relationship "NT" from 1 to 2 levels)
  using stop words at "http://example.org/stop.txt" union ("very", "quite") except ("not")
  using option local:fuzzy "1"
  at start
where $article/summary contains text (# local:proximity loose #) { "compost" occurs exactly 1 times using stop words default }
order by $relevance + $fit descending
return $article/title
