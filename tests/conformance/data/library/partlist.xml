<bicycle><frame/><wheel><hub><bearing/></hub><rim/></wheel></bicycle>
