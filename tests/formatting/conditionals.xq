if($a)then(response:set-header('Last-Modified',date:rfc822($page:last-modified)),response:set-header('ETag',$page:etag))else(response:set-header('Last-Modified',date:rfc822($site:last-modified)),response:set-header('ETag',$site:etag)),
if($a)then(
1,2
)
else if($b)then(
3,4
)
else(),
if($allowed-origin="*")then
()
else <set-header name="Access-Control-Allow-Credentials" value="true"/>,
if($a)
then local:one($a,$b)
else local:two($a,$b),
if($a)then
local:one($a,$b)

else
local:two($a,$b)
