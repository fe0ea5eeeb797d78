\set ON_ERROR_STOP on
COPY feeds (owner, body) FROM stdin;
O'Brien	<feed/>
\.

CREATE FUNCTION titles(body xml) RETURNS xml[] LANGUAGE sql AS $$
  SELECT xpath('//entry[category = "R&D"]/title/text()', body)
$$;

SELECT XMLEXISTS(('//link/parent::node()[@rank > 1 = true()]'::text) PASSING (body)) FROM feeds;
