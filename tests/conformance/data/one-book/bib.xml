<book><title>Salt</title><publisher>Fernwood</publisher><price>12</price><price>18</price></book>
