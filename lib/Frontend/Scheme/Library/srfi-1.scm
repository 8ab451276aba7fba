;; SRFI 1's list procedures, and those of R6RS that scripts often assume.

;; These differ from Racket's, so a program has to ask for them.
(%module srfi/1)

(%export remove filter-not)
(%export remove! filter-not)
(%export map %r7rs-map)
(%export for-each %r7rs-for-each)
(%export list-copy list-copy)
(%export append-map append-map)
(%export count count)
(%export drop drop)
(%export drop-right drop-right)
(%export filter-map filter-map)
(%export first first)
(%export second second)
(%export third third)
(%export fourth fourth)
(%export fifth fifth)
(%export last last)
(%export last-pair last-pair)
(%export make-list %r7rs-make-list)
(%export partition partition)
(%export split-at split-at)
(%export take take)
(%export take-right take-right)

(%module srfi/1 r7rs)

;;; Making and taking apart

(define cons* list*)
(define list-tabulate build-list)
(define proper-list? list?)
(define null-list? null?)
(define concatenate append*)
(define map-in-order %r7rs-map)

;; SRFI 1 allows these to reuse their arguments, and does not require it.
(define append! append)
(define reverse! reverse)
(define filter! filter)
(define delete! delete)

(define (iota count [start 0] [step 1])
  (%expect 'iota exact-nonnegative-integer? count)
  (build-list count (lambda (index) (+ start (* index step)))))

(define (xcons rest first) (cons first rest))
(define (not-pair? value) (not (pair? value)))
(define (car+cdr pair) (values (car pair) (cdr pair)))
(define (append-reverse front back) (%check-list 'append-reverse front) (%reverse-onto front back))
(define (zip items . more) (apply %r7rs-map list items more))
(define (unzip2 pairs) (values (map car pairs) (map cadr pairs)))

;;; Folding

(%define-to-shortest fold foldl start)
(%define-to-shortest fold-right foldr start)

(define (reduce combine default items)
  (if (null? items) default (foldl combine (car items) (cdr items))))

(define (reduce-right combine default items) (reduce combine default (reverse items)))

(define (unfold stop? element next seed [tail (lambda (seed) '())])
  (let loop ([seed seed])
    (if (stop? seed) (tail seed) (cons (element seed) (loop (next seed))))))

(define (unfold-right stop? element next seed [tail '()])
  (let loop ([seed seed] [result tail])
    (if (stop? seed) result (loop (next seed) (cons (element seed) result)))))

;;; Searching

(define find findf)
(define find-tail memf)

(%define-search any ormap not begin #f)
(%define-search every andmap (lambda (result) result) begin #t)

(define list-index
  (case-lambda
    [(matches? items)
     (let loop ([items items] [index 0])
       (cond [(pair? items) (if (matches? (car items)) index (loop (cdr items) (+ index 1)))]
             [else (%expect-ends 'list-index (list items)) #f]))]
    [(matches? . lists)
     (let loop ([lists lists] [index 0])
       (cond [(not (andmap pair? lists)) (%expect-ends 'list-index lists) #f]
             [(apply matches? (%cars lists '())) index]
             [else (loop (%cdrs lists) (+ index 1))]))]))

(define (take-while keep? items) (takef items keep?))
(define (drop-while skip? items) (dropf items skip?))
(define (span keep? items) (splitf-at items keep?))
(define (break stop? items) (splitf-at items (lambda (item) (not (stop? item)))))

;;; Deleting, and lists as sets

(define (delete value items [same? equal?]) (filter-not (lambda (item) (same? value item)) items))

(define (delete-duplicates items [same? equal?]) (remove-duplicates items same?))

(define (alist-cons key value pairs) (cons (cons key value) pairs))
(define (alist-copy pairs) (map (lambda (pair) (cons (car pair) (cdr pair))) pairs))

(define (alist-delete key pairs [same? equal?])
  (filter-not (lambda (pair) (same? key (car pair))) pairs))

(define (lset-adjoin same? items . more)
  (foldl (lambda (new items) (if (member new items same?) items (cons new items))) items more))

(define (lset-union same? . lists)
  (reduce (lambda (more items) (if (null? items) more (apply lset-adjoin same? items more)))
          '() lists))

(define (lset-intersection same? items . lists)
  (filter (lambda (item) (andmap (lambda (other) (member item other same?)) lists)) items))

(define (lset-difference same? items . lists)
  (filter-not (lambda (item) (ormap (lambda (other) (member item other same?)) lists)) items))

;;; R6RS

(%module r7rs)

(define for-all andmap)
(define exists ormap)
(define memp memf)
(define assp assf)
(define remp filter-not)

(define fold-left
  (case-lambda
    [(combine start items) (foldl (lambda (item result) (combine result item)) start items)]
    [(combine start . lists)
     (fold-left (lambda (result items) (apply combine result items)) start (apply zip lists))]))

(define (list-sort less? items) (sort items less?))
